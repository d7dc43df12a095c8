// Numbers, dates, lists and class labels keep their spelling in every format.
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { readRecords } from '../src/index.js';
import { all, pairFixture, reading } from './read-pairs.js';

const { file } = scratchFiles();

describe.each([
  ['a.jsonl', '{"prompt":"q","completion":VALUE}'],
  ['a.json', '[{"prompt":"q",\n"completion":VALUE}]'],
  ['a.json', '{"data":[{"prompt":"q","completion":VALUE}]}'],
  ['a.json', '{"prompt":"q",\n"completion":VALUE}'],
  ['a.json', '{"prompt":["q"],"completion":[VALUE]}'],
])('in %s as %j', (name, form) => {
  test.each([
    ['12.50'],
    ['9400111899223197428490'],
    ['0.0000005'],
    ['-0'],
    ['1E3'],
    ['false'],
    ['[]'],
    ['"1.50 \\" 2.0"', '1.50 " 2.0'],
    ['["ladder", "happy"]', '["ladder","happy"]'],
    ['{"2": 1.0, "1": [NaN, "é"], "__proto__": 0}', '{"2":1.0,"1":[null,"é"],"__proto__":0}'],
    ['[{"type":"PERSON","text":"Babu"}]'],
    ['[{"role":"cook","name":"Babu"}]'],
  ])('%s', async (value, spelling = value) => {
    expect((await reading(file(name, form.replace('VALUE', value)))).examples).toEqual([`q|${spelling}`]);
  });
});

test('NaN is no answer, and brackets cannot nest without end', async () => {
  expect(await reading(file('a.jsonl', '{"prompt":"q","completion":NaN}'))).toMatchObject({ examples: [], skipped: 1 });
  const deep = `{"prompt":"q","completion":${'['.repeat(5000)}${']'.repeat(5000)}}\n`;
  await expect(reading(file('a.jsonl', deep))).rejects.toThrow(/line 1: .*nest more than 1,000 deep/);
});

describe.each(['typed.parquet', 'typed.arrow'])('%s, from pyarrow', (name) => {
  const column = (completionField: string) => reading(pairFixture(name), { completionField });

  test.each([
    ['id', '940011189922319742', '2'],
    ['single', '3.8'],
    ['half', '0.1', '3.8'],
    ['price', '19.99', '-0.50'],
    ['wide', '12345678901234567890.123'],
    ['day', '2024-03-05', '1969-12-31'],
    ['moment', '2024-03-05T14:30:00', '1969-12-31T23:59:59.123456'],
    ['utc', '2024-03-05T14:30:00Z'],
    ['time', '14:30:00', '00:00:01.500'],
    ['scores', '[0.1,3.8]', '[]'],
    ['item', '{"cost":1.50,"ids":[1,2]}'],
    ['counts', '{"x":0.1}'],
    ['tags', '["sad","happy"]', '["happy"]'],
  ])('the column %s', async (field, ...answers) => {
    expect((await column(field)).examples).toEqual(answers.map((answer, i) => `${'ab'[i]}|${answer}`));
  });

  test('classes have their names, and rows without one are skipped', async () => {
    expect(await column('label')).toMatchObject({
      examples: ['a|happy'],
      skipped: 1,
      notes: expect.stringContaining('skipped 1 record with the label -1'),
    });
  });

  test('binary data is refused where it is used', async () => {
    await expect(column('bytes')).rejects.toThrow(/row 2: "bytes" holds binary data/);
  });

  test('beside a text field, the other columns are named', async () => {
    expect((await reading(pairFixture(name), { textField: 'prompt' })).notes).toContain(
      'ignored the fields "id", "single"',
    );
  });
});

test('readRecords gives plain numbers, and a bigint where none is exact', async () => {
  expect(await all(readRecords(file('a.jsonl', '{"a":12.50}')))).toMatchObject([{ value: { a: 12.5 } }]);
  const rows = await all(readRecords(pairFixture('long-id.arrow')));
  expect(rows.map(({ value }) => value)).toEqual([
    { id: 2n ** 62n, tags: [0, 1] },
    { id: 2, tags: [1] },
  ]);
});
