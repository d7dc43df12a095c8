// Pairs in tables and in lines, as people keep them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import type { DataOptions } from '../src/index.js';
import { texts } from './read.js';
import { pairFixture, reading } from './read-pairs.js';

const { file, folder } = scratchFiles();
const BY_PLACE = { promptField: '1', completionField: '2' };
const TWO = ['king|KING', 'helms|HELMS'];
const WORDS = Array.from({ length: 30 }, (_, i) => `w${'aeiou'[i % 5]}${'bcdfgh'[i % 6]}`);
const rowsOf = (second: (word: string, i: number) => string): string =>
  WORDS.map((word, i) => `${word}\t${second(word, i)}\n`).join('');

describe('a table in one JSON value', () => {
  test.each([
    '{"prompt":["king","helms"],"completion":["KING","HELMS"],"name":"words"}',
    '{"prompt":{"7":"king","1":"helms"},"completion":{"1":"HELMS","7":"KING"}}',
    '{"0":{"question":"king","answer":"KING"},"1":{"question":"helms","answer":"HELMS"}}',
    '{"columns":["prompt","completion"],"index":[0,1],"data":[["king","KING"],["helms","HELMS"]]}',
    '{"schema":{"fields":[{"name":"prompt"}]},"data":[{"prompt":"king","completion":"KING"},{"prompt":"helms","completion":"HELMS"}]}',
    '[["king","KING"],["helms","HELMS"]]',
  ])('%s', async (content) => {
    expect((await reading(file('a.json', content))).examples).toEqual(TWO);
  });

  test('may hold texts', async () => {
    expect(await texts(file('a.json', '{"text":{"0":"a","1":"b"}}'))).toEqual(['a', 'b']);
  });

  test('must have columns of one length, and is not one record among others', async () => {
    const record = '{"prompt":["a","b"],"completion":["c"]}';
    await expect(reading(file('a.json', record))).rejects.toThrow(/do not have the same rows \(2 and 1\)/);
    expect((await reading(file('a.json', `[${record}]`))).examples).toEqual(['["a","b"]|["c"]']);
    expect((await reading(file('a.json', record + record))).examples).toHaveLength(2);
  });
});

describe('columns by place', () => {
  test.each<[string, string, DataOptions?]>([
    ['a.tsv', 'king\tKING\nhelms\tHELMS\n'],
    ['a.tsv', 'king\tKING\t\nhelms\tHELMS\t\n'],
    ['a.csv', '\nking;KING\r\nhelms;HELMS'],
    ['a.txt', 'king\tKING\nhelms\tHELMS\n', BY_PLACE],
    ['a.csv', 'KING,1,king\nHELMS,2,helms\n', { promptField: '3', completionField: '1' }],
  ])('%s %j has no header', async (name, content, options) => {
    expect(await reading(file(name, content), options)).toMatchObject({
      examples: TWO,
      notes: expect.stringContaining('found no header'),
    });
  });

  test.each<[string, string, DataOptions]>([
    ['a.csv', 'word,2024\nking,KING\nhelms,HELMS\n', { ...BY_PLACE, header: true }],
    ['a.csv', 'word,capitals\nking,KING\nhelms,HELMS\n', BY_PLACE],
    ['a.csv', '2,1\nKING,king\nHELMS,helms\n', BY_PLACE],
    ['a.csv', 'Exported,2024\nquestion,answer\nking,KING\nhelms,HELMS\n', {}],
    ['a.jsonl', '["king","KING"]\n["helms","HELMS"]\n', BY_PLACE],
  ])('%s %j gives its rows alone', async (name, content, options) => {
    expect((await reading(file(name, content), options)).examples).toEqual(TWO);
  });

  test.each([
    ['a usual word', 'title\tbody\nking\tKING\n'],
    ['another case', `spelling\tsounds\n${rowsOf((word) => word.toUpperCase())}`],
    ['no class of its column', `remark\tmood\n${rowsOf((_, i) => (i % 2 ? 'glad' : 'sad'))}`],
  ])('a first row with %s is a header, unless the user says otherwise', async (_, content) => {
    const path = file('a.tsv', content);
    await expect(reading(path)).rejects.toThrow(/there is no field "text". Fields found/);
    expect((await reading(path, { header: false })).examples[0]).toBe(content.split('\n')[0].replace('\t', '|'));
  });

  test('an entry is no header for being the word "text", and commas do not beat tabs', async () => {
    const lexicon = `${rowsOf((word) => word.toUpperCase())}text\tTEXT\n`;
    expect((await reading(file('a.tsv', lexicon))).examples).toHaveLength(31);
    expect((await reading(file('a.tsv', 'king\tKING\nanswer\tANSWER\n'))).examples).toHaveLength(2);
    expect((await reading(file('a.tsv', 'a, b, c\tx\nd, e, f\ty\n'))).examples).toEqual(['a, b, c|x', 'd, e, f|y']);
  });

  test('a row of another width is refused', async () => {
    await expect(reading(file('a.tsv', `${rowsOf(() => 'X')}a\tb\tc\n`))).rejects.toThrow(
      /line 31: the row has 3 cells/,
    );
  });
});

describe('two stray quotation marks', () => {
  const table = (before: string, last: string): string =>
    `prompt\tcompletion\n${before}"tis\tTIS\n\nking\tKING\n${last}\nend\tEND\n`;

  test.each([
    ['', 'pipe 12"\tPIPE', 2],
    ['', 'pipe\tPIPE 12"', 2],
    [`${'a'.repeat(70_000)}\tb\n`, 'pipe 12"\tPIPE', 3],
  ])('are text in TSV (%#)', async (before, last, line) => {
    const { examples, notes } = await reading(file('a.tsv', table(before, last)));
    expect(examples.slice(line - 2)).toEqual(['"tis|TIS', 'king|KING', last.replace('\t', '|'), 'end|END']);
    expect(notes).toContain(`the quotation mark on line ${line} as text`);
  });

  test.each([
    ['a.csv', table('', 'pipe 12"\tPIPE').replaceAll('\t', ',')],
    ['a.tsv', table('', 'a\tA\nb\tB\nshort\npipe 12"\tPIPE')],
  ])('get a note where they may be meant, in %s', async (name, content) => {
    expect((await reading(file(name, content))).notes).toContain('first on line 2, a quoted cell runs over lines');
  });

  test('are not suspected around code', async () => {
    const code = 'def f():\n\ta = 1\n\treturn a';
    expect(await reading(file('a.tsv', `prompt\tcompletion\nq\t"${code}"\n`))).toMatchObject({
      examples: [`q|${code}`],
      notes: '',
      warnings: '',
    });
  });
});

test('a cell may hold messages as JSON, but a string in JSON is text', async () => {
  const messages = '[{"role":"assistant","content":"a"}]';
  expect(
    (await reading(file('a.csv', `prompt,completion\nq,"${messages.replaceAll('"', '""')}"\nq,"[1, 2]"\n`))).examples,
  ).toEqual(['q|a', 'q|[1, 2]']);
  expect((await reading(file('a.jsonl', JSON.stringify({ prompt: 'q', completion: messages })))).examples).toEqual([
    `q|${messages}`,
  ]);
});

describe('a workbook', () => {
  const lexicon = readFileSync(pairFixture('lexicon.xlsx'));
  const ENTRIES = ['babu|B A B U', 'tofe|T O F E'];

  test('gives the cells of its first visible sheet as they are shown', async () => {
    const { examples, skipped, notes, warnings } = await reading(pairFixture('cells.xlsx'));
    expect(examples).toEqual([
      'zip|00123',
      'price|12.50',
      'sum|0.3',
      'share|25%',
      'day|2024-03-05',
      'yes|TRUE',
      ' a & <b>\nc|_x0041_',
      'formula|A',
      'rich|half bold',
    ]);
    expect([skipped, notes, warnings]).toEqual([
      2,
      expect.stringContaining('and not "Notes"'),
      expect.stringContaining('1 cell with an error'),
    ]);
    expect((await texts(pairFixture('cells.xlsx'), { textField: 'question' })).slice(0, 2)).toEqual(['zip', 'price']);
  });

  test('is known without its extension, and is read in a folder only among its like', async () => {
    expect((await reading(file('words', lexicon))).examples).toEqual(ENTRIES);
    expect((await reading(folder({ 'a.xlsx': lexicon, 'README.md': 'Words' }))).examples).toEqual(ENTRIES);
    expect(await reading(folder({ 'a.xlsx': lexicon, 'a.tsv': 'king\tKING\n' }))).toMatchObject({
      examples: ['king|KING'],
      notes: expect.stringMatching(/Skipped .*a.xlsx, which is a workbook/),
    });
  });

  test('names its sheet in an error', async () => {
    await expect(texts(pairFixture('cells.xlsx'))).rejects.toThrow(
      /cells.xlsx, sheet "Pairs", row 4: there is no field/,
    );
  });

  test('is refused if it is cut short or unpacks to too much', async () => {
    await expect(reading(file('a.xlsx', lexicon.subarray(0, 2000)))).rejects.toThrow(
      /a.xlsx: the xlsx data is cut short/,
    );
    await expect(reading(pairFixture('lexicon.xlsx'), { maxUnpackedBytes: 100 })).rejects.toThrow(/--max-unpacked/);
  });
});

test("fastText's lines get a hint, and have a format", async () => {
  const path = file(
    'a.train',
    '__label__sad It broke.\n\n__label__a __label__b Both  of them\nLast __label__c\nNone\n',
  );
  expect(await reading(path)).toMatchObject({ examples: [], notes: expect.stringContaining('pass --format fasttext') });
  expect(await reading(path, { format: 'fasttext' })).toMatchObject({
    examples: ['It broke.|sad', 'Both  of them|a b', 'Last|c'],
    skipped: 1,
  });
});

describe('targets in a file of their own', () => {
  const root = folder({ 'src.txt': 'king\r\n\r\nlost\r\nhelms', 'tgt.txt': '\ufeffKING\nNONE\n \nHELMS\n\n' });
  const [source, targets] = [join(root, 'src.txt'), join(root, 'tgt.txt')];

  test('stay in line with their prompts', async () => {
    expect(await reading(source, { targets })).toMatchObject({ examples: TWO, skipped: 2 });
    expect((await reading(root, { targets })).examples).toEqual(TWO);
    expect((await reading([source, source], { targets: [targets, targets] })).examples).toEqual([...TWO, ...TWO]);
  });

  test('are hinted at by names or by lengths', async () => {
    expect((await reading(root)).notes).toContain(`give ${source} --targets ${targets}.`);
    const lines = 'a\nb\nc\n';
    expect((await reading(folder({ 'train.de': lines, 'train.en': lines }))).notes).toContain('--targets');
    expect((await reading(folder({ 'part-1.txt': lines, 'part-2.txt': lines }))).notes).toBe('');
  });

  test('must match in lines and in files', async () => {
    await expect(reading(source, { targets: file('b.txt', 'KING\n') })).rejects.toThrow(
      /src.txt has 4 lines, but .*b.txt has 1 line\./,
    );
    await expect(reading([source, source], { targets })).rejects.toThrow(/2 files and its targets have 1/);
    await expect(reading(source, { targets, promptField: 'a' })).rejects.toThrow(/--targets pairs the lines/);
  });
});
