import { readData } from '@entropy-moe/data';
import { readPairsFromFile } from '@entropy-moe/data/web';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';

const scratch = scratchFiles();
const read = (name, content, request?) => readPairsFromFile(new File([content], name), request);
const WORDS = ['snorkel', 'table', 'zebra', 'mole', 'crème, brûlée', 'six'];
const rows = (line) => WORDS.map((word) => `${line(word, word.toUpperCase())}\n`).join('');

test.each([
  ['pairs.jsonl', rows((prompt, completion) => JSON.stringify({ prompt, completion, id: 1 }))],
  [
    'chat.jsonl',
    rows((a, b) =>
      JSON.stringify({
        messages: [
          { role: 'user', content: a },
          { role: 'assistant', content: b },
        ],
      }),
    ),
  ],
  [
    'list.json',
    JSON.stringify(
      WORDS.map((input) => ({ input, output: 12.5 })),
      null,
      2,
    ),
  ],
  ['excel.csv', `\ufeffQuestion;Answer\n${rows((a, b) => `${a};${b}`)}`.replaceAll('\n', '\r\n')],
  ['bare.tsv', rows((a, b) => `${a}\t${b}`)],
  ['wide.csv', Buffer.from(`\ufeffsource,target\n${rows((a, b) => `"${a}","${b}"`)}`, 'utf16le')],
])('%s gives the pairs that readData gives', async (name, content) => {
  const expected = [];
  for await (const { messages } of readData([scratch.file(name, content)])) expected.push({ messages });
  expect(expected).toHaveLength(WORDS.length);
  expect((await read(name, content)).pairs).toEqual(expected);
});

test('fields without usual names are listed, and read once they are named', async () => {
  const content = `id,review,mood\n${rows((a) => `1,"${a}",good`)}`;
  expect(await read('a.csv', content)).toMatchObject({ pairs: [], fields: ['id', 'review', 'mood'] });
  const named = await read('a.csv', content, { promptField: 'review', completionField: 'mood' });
  expect(named).toMatchObject({
    promptFields: ['review'],
    completionField: 'mood',
    notes: [expect.stringContaining('"id"')],
  });
  expect(named.pairs[2].messages.map(({ content }) => content)).toEqual(['zebra', 'good']);
});

test.each([
  ['empty.csv', '', /empty.csv: it holds no examples/],
  ['prose.txt', 'One line.\nAnother line.\n', /prose.txt/],
  [
    'old.csv',
    Buffer.from('prompt,completion\na,b\ncaf\xe9,c\n', 'latin1'),
    /old.csv, line 3: the bytes are not valid UTF-8/,
  ],
  ['book.xlsx', 'PK\x03\x04\0\0', /book.xlsx: this is not text/],
  ['cut.jsonl', '{"prompt": "a", "completion": "b"}\n{"prompt": "a", "comp', /cut.jsonl, line 2/],
  ['none.csv', 'prompt,completion\na,\n', /none.csv: no example has an answer/],
])('%s is refused', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});
