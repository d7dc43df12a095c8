import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { findTasks, loadTask } from '../src/node.js';

const { file, folder } = scratchFiles();
const lines = (...records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const csv = (...rows: unknown[][]) =>
  rows.map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(',')).join('\r\n');

describe('layouts', () => {
  const arc = { prompt: 'Question: Why?\nAnswer:', choices: ["it's", 'b'], answer: 1 };
  const choices = { text: arc.choices, label: ['1', '2'] };
  const stem = {
    stem: 'Why?',
    choices: [
      { text: "it's", label: 'A' },
      { text: 'b', label: 'B' },
    ],
  };
  const boolq = { prompt: 'P.\nQuestion: is it?\nAnswer:', choices: ['no', 'yes'], answer: 1 };
  const mmlu = {
    prompt:
      'The following are multiple choice questions (with answers) about high school math.\n\nOne\nplus one?\nA. 1\nB. 2\nC. A\nD. B\nAnswer:',
    choices: ['A', 'B', 'C', 'D'],
    answer: 1,
  };
  const own = { prompt: 'Question: Why?\nAnswer:', choices: ['x', 'y'], answer: 1 };
  const numpy = `{'text': array(["it's", 'b'],\n dtype=object), 'label': array(['1', '2'], dtype='<U1')}`;

  test.each<[string, string, string, object]>([
    ['piqa', 'a.jsonl', lines({ Goal: 'Why?', SOL1: 'x', sol2: 'y', label: 1 }), own],
    ['arc_easy', 'a.jsonl', lines({ question: stem, answerKey: 'B' }), arc],
    ['arc_challenge', 'a.jsonl', lines({ question: 'Why?', choices, answerKey: '2' }), arc],
    ['arc_easy', 'a.csv', csv(['question', 'choices', 'answerKey'], ['Why?', numpy, 2]), arc],
    ['openbookqa', 'a.jsonl', lines({ question_stem: 'Why?', choices, answerKey: ' 2' }), { ...arc, prompt: 'Why?' }],
    ['boolq', 'a.jsonl', lines({ passage: 'P.', question: 'is it', label: 1 }), boolq],
    ['boolq', 'a.csv', csv(['question', 'answer', 'passage'], ['is it', 'True', 'P.']), boolq],
    ['mmlu', 'high_school_math_test.csv', csv([' One\r\nplus one?', 1, 2, 'A', 'B', 'B']), mmlu],
    [
      'mmlu',
      'high_school_math.csv',
      csv(['Question', ...'ABCD', 'Answer'], ['One\nplus one?', 1, 2, 'A', 'B', 'b']),
      mmlu,
    ],
    [
      'mmlu',
      'a.jsonl',
      lines({ question: 'One\nplus one?', subject: 'high_school_math', choices: [1, 2, 'A', 'B'], answer: 1 }),
      mmlu,
    ],
    [
      'hellaswag',
      'a.jsonl',
      lines({
        activity_label: 'Home',
        ctx_a: '[header] Cook [title] Stir.',
        ctx_b: 'then BOB',
        endings: ['[step] a   b', 'c'],
        label: '0',
      }),
      { prompt: 'Home: Cook. Stir. Then bob', choices: [' a  b', 'c'], answer: 0 },
    ],
    ['quiz', 'a.jsonl', lines({ question: 'Why?', choices: ['x', 'y'], answer: 1 }), own],
    ['quiz', 'a.json', JSON.stringify([{ prompt: 'So', options: ['x', 'y'], answer: 'y' }]), { ...own, prompt: 'So' }],
    ['quiz', 'a.csv', 'My quiz\nQuestion;A;B;C;Answer\nWhy?;x;y;;b', own],
    ['quiz', 'a.jsonl', lines({ question: stem, answerKey: 'B' }), arc],
  ])('%s from %s, case %#', async (name, fileName, content, row) => {
    expect((await loadTask(name, file(fileName, content))).rows).toMatchObject([row]);
  });
});

const quiz = (answer: unknown, choices = ['x', 'y'], question = 'Q') => ({ question, choices, answer });

test.each<[string, string, RegExp]>([
  ['piqa', lines({ goal: 'g', sol1: 'a', sol2: 'b' }), /a-labels\.lst is missing/],
  ['piqa', lines({ goal: 'g', sol1: 'a', sol2: 'b', label: -1 }), /line 1: the row has no answer/],
  ['boolq', lines(quiz(0)), /line 1: passage: missing. Fields found: "question","choices","answer"/],
  ['arc-easy', lines(quiz(0)), /as "arc_easy"/],
  ['quiz', lines(quiz(1), quiz(2)), /line 2: the answer "2" names no choice/],
  ['quiz', lines(quiz('1', ['1', '2'])), /could name two different choices/],
  ['quiz', lines(quiz(0, ['x'])), /two or more choices/],
  ['quiz', '', /no rows/],
])('refuses a bad %s file, case %#', async (name, content, message) => {
  await expect(loadTask(name, file('a.jsonl', content))).rejects.toThrow(message);
});

test("PIQA's labels must match its rows", async () => {
  const rows = lines({ goal: 'g', sol1: 'a', sol2: 'b' });
  const task = await loadTask(
    'piqa',
    folder({ 'valid.jsonl': rows, 'valid-labels.lst': '\ufeff1\r\n', 'tests.jsonl': rows }),
  );
  expect(task).toMatchObject({ split: 'validation', rows: [{ answer: 1 }] });
  await expect(loadTask('piqa', folder({ 'valid.jsonl': rows, 'valid-labels.lst': '1\n0' }))).rejects.toThrow(
    /2 labels for the 1 rows/,
  );
});

test('a folder gives all shards of one split, and examples from another', async () => {
  const shard = (question: string) => lines(quiz(0, ['x', 'y'], question));
  const root = folder({
    'test-00000-of-00002.jsonl': shard('a'),
    'test-00001-of-00002.jsonl': shard('b'),
    'train-00000-of-00001.jsonl': shard('t'),
  });
  const task = await loadTask('quiz', root, { fewShot: 1 });
  expect(task.rows.map((row) => row.prompt)).toEqual(
    [...'ab'].map((q) => `Question: t\nAnswer: x\n\nQuestion: ${q}\nAnswer:`),
  );
  await expect(loadTask('quiz', root, { split: 'validation' })).rejects.toThrow(/Splits found: test, train/);
  await expect(loadTask('quiz', folder({ 'a.jsonl': shard('a'), 'b.jsonl': shard('b') }))).rejects.toThrow(
    /Name one file/,
  );
});

test("MMLU's subjects are counted once, with the first dev rows as examples", async () => {
  const row = (question: string, subject: string) => ({ question, subject, choices: [...'wxyz'], answer: 2 });
  const root = folder({
    'all/test.jsonl': lines(row('a', 'art'), row('l', 'law')),
    'all/dev.jsonl': lines(row('d1', 'art'), row('d2', 'art'), row('d3', 'law')),
    'art/test.jsonl': lines(row('a', 'art')),
  });
  const { rows } = await loadTask('mmlu', root, { fewShot: 1 });
  const options = 'A. w\nB. x\nC. y\nD. z\nAnswer:';
  expect(rows.map(({ prompt }) => prompt.split('about ')[1])).toEqual([
    `art.\n\nd1\n${options} C\n\na\n${options}`,
    `law.\n\nd3\n${options} C\n\nl\n${options}`,
  ]);
});

const SHARED = fileURLToPath(new URL('../../../../shared/data/tasks', import.meta.url));

describe.skipIf(!existsSync(SHARED))('public data', () => {
  const load = (path: string, options = {}) => loadTask(path.split('/')[0], join(SHARED, path), options);

  test.each([
    [1838, 'piqa/native/valid.jsonl', 'piqa/hf/validation.jsonl'],
    [570, 'arc_easy/native/ARC-Easy-Dev.jsonl', 'arc_easy/hf/validation.jsonl'],
    [299, 'arc_challenge/native/ARC-Challenge-Dev.jsonl', 'arc_challenge/hf/validation.jsonl'],
    [299, 'arc_challenge/hf/validation.arrow', 'arc_challenge/hf/validation.jsonl'],
    [500, 'openbookqa/native/dev.jsonl', 'openbookqa/hf/validation.jsonl'],
    [14042, 'mmlu/native/test', 'mmlu/hf/test.jsonl.gz'],
  ])('the same %i rows in %s and %s', async (count, ...paths) => {
    const [first, second] = await Promise.all(
      paths.map(async (path) => (await load(path)).rows.map(({ index: _, ...row }) => JSON.stringify(row))),
    );
    const others = new Set(second);
    expect([first.length, second.length, first.filter((row) => !others.has(row)).slice(0, 2)]).toEqual([
      count,
      count,
      [],
    ]);
  });

  test.each([
    [1000, 'hellaswag/native/hellaswag_val_1000.jsonl'],
    [3270, 'boolq/hf/validation.jsonl'],
    [285, 'mmlu/native/dev'],
    [285, 'mmlu/hf/dev.jsonl.gz'],
    [1531, 'mmlu/hf/validation.jsonl.gz'],
  ])('%i rows in %s', async (count, path) => {
    expect((await load(path)).totalRows).toBe(count);
  });

  test("each task's folder gives the harness's split", async () => {
    const found = [];
    for (const { name, path } of await findTasks(SHARED)) {
      const { totalRows, files } = await loadTask(name, path, { limit: 1 });
      found.push(`${name} ${totalRows} ${files.map((each) => basename(each))}`);
    }
    expect(found).toEqual([
      'piqa 1838 validation.jsonl',
      'hellaswag 10042 val_full_cleaned.jsonl.gz',
      'arc_easy 2376 ARC-Easy-Test.jsonl',
      'arc_challenge 1172 ARC-Challenge-Test.jsonl',
      'openbookqa 500 test.jsonl',
      'boolq 3270 val.jsonl',
      'mmlu 14042 test.jsonl.gz',
    ]);
  });

  test('details that the data states', async () => {
    expect((await load('boolq')).rows.filter((row) => row.answer === 1)).toHaveLength(2033);
    expect((await load('arc_easy', { split: 'validation', choiceCount: 4 })).totalRows).toBe(567);
    const anatomy = await load('mmlu/native/test/anatomy_test.csv', { fewShot: 5 });
    expect(anatomy.exampleFiles).toEqual([join(SHARED, 'mmlu/native/dev/anatomy_dev.csv')]);
  });
});
