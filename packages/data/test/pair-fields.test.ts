// Which fields of a record are learnt, and what is said of the rest.
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines } from '../../../tooling/testing/pairs.js';
import type { DataOptions } from '../src/index.js';
import { chat, pairFixture, reading } from './read-pairs.js';

const { file, folder } = scratchFiles();
const read = (records: object[], options?: DataOptions) => reading(file('a.jsonl', asJsonLines(records)), options);
const named = (promptField: string | string[], completionField: string): DataOptions => ({
  promptField,
  completionField,
});
const PAIR = { prompt: 'q', completion: 'a' };
const ALPACA = { instruction: 'Do.', input: 'x', output: 'y' };
const DOLLY = { instruction: 'Do.', context: 'x', response: 'y' };

test.each<[object, string, DataOptions?]>([
  [{ question: 'q', answer: 'a' }, 'q|a'],
  [{ Input: 'q', Output: 'a' }, 'q|a'],
  [{ source: 'q', target: 'a' }, 'q|a'],
  [{ prompt: 'q', response: 'a', source: 'web' }, 'q|a'],
  [{ context: 'x', question: 'q', answer: 'a' }, 'q\n\nx|a'],
  [DOLLY, 'Do.\n\nx|y'],
  [DOLLY, 'Do.\n\nx|y', named('instruction', 'response')],
  [DOLLY, 'x\n\nDo.|y', named(['context', 'instruction'], 'response')],
  [DOLLY, 'x\n\nDo.|y', named('context,instruction', 'response')],
  [{ 'a,b': 'q', a: '', b: '', c: 'a' }, 'q|a', named('a,b', 'c')],
  [{ ...ALPACA, text: 'all' }, 'Do.\n\nx|y', named('instruction', 'output')],
  [ALPACA, 'Do.|x', named('instruction', 'input')],
  [{ text: 'q', label: 'a' }, 'q|a', { completionField: 'label' }],
  [{ system: 's', q: 'q', a: 'a' }, '<s>|q|a', named('q', 'a')],
  [{ system: 's', a: 'a' }, 's|a', named('system', 'a')],
  [{ system_prompt: 's', question: 'q', response: 'a' }, '<s>|q|a'],
  [{ ...ALPACA, system: 's', history: [['1', '2']] }, '<s>|1|2|Do.\n\nx|y'],
  [{ q: 'q', a: 'a', history: chat('1', '2') }, '1|2|q|a', named('q', 'a')],
  [{ messages: chat('q'), completion: 'a' }, 'q|a'],
  [{ messages: chat('q', 'a'), tools: [{ name: 'add' }] }, '<[{"name":"add"}]>|q|a'],
  [{ ...PAIR, system: 's', tools: '[]' }, '<s>|q|a'],
])('every part of %j is kept', async (record, example, options) => {
  expect(await read([record], options)).toMatchObject({ examples: [example], warnings: '' });
});

describe('only answers that count are learnt', () => {
  const retried = (mark: object): object[] => [
    { role: 'user', content: 'q' },
    { role: 'assistant', content: 'bad', ...mark },
    ...chat('again', 'a'),
  ];

  test.each([{ train: false }, { weight: 0 }, { weight: '0.0' }, { loss: false }, { masked: true }])(
    '%j',
    async (mark) => {
      const { examples, notes } = await read([{ messages: retried(mark) }]);
      expect([examples, notes]).toEqual([
        ['q|(bad)|again|a'],
        expect.stringContaining('kept 1 answer as context only'),
      ]);
    },
  );

  test('a weight of 0 in Parquet, or on a question', async () => {
    expect((await reading(pairFixture('weight.parquet'))).examples).toEqual(['Sky?|(WRONG)|Again|blue']);
    const conversations = [
      { from: 'human', value: 'q', weight: 0 },
      { from: 'gpt', value: 'a', weight: 0.5 },
    ];
    expect(await read([{ conversations }])).toMatchObject({
      examples: ['q|a'],
      notes: expect.stringContaining('other than 0 or 1'),
    });
  });

  test.each<[object, string, DataOptions?]>([
    [{ prompt: chat('q', 'bad', 'again'), completion: chat('', 'a').slice(1) }, 'q|(bad)|again|a'],
    [{ prompt: chat('q', 'bad', 'again'), chosen: retried({}), rejected: [] }, 'q|(bad)|again|a'],
    [{ prompt: 'again', chosen: retried({}) }, 'q|(bad)|again|a'],
    [{ prompt: 'q\n', chosen: chat('q', 'a') }, 'q|a', { completionField: 'chosen' }],
    [{ chosen: chat('q', 'a'), rejected: chat('q', 'b') }, 'q|a', { completionField: 'chosen' }],
    [{ conversations: chat('q', 'bad', 'again'), chosen: { from: 'gpt', value: 'a' } }, 'q|(bad)|again|a'],
    [{ messages: chat('q', null, 'again', 'a') }, 'q|()|again|a'],
  ])('the prompt of %j is context, and comes once', async (record, example, options) => {
    expect((await read([record], options)).examples).toEqual([example]);
  });

  test.each<[object, string]>([
    [{ ...PAIR, label: false }, 'whose "label" is false'],
    [{ ...ALPACA, kto_tag: 0 }, 'whose "kto_tag" is 0'],
    [{ messages: chat('q', 'b'), label: 'False' }, 'whose "label" is false'],
    [{ messages: retried({ weight: 0 }).slice(0, 2) }, 'in which no answer is to be learnt'],
    [{ ...ALPACA, output: null, history: [['1', '2']] }, 'without a completion'],
  ])('%j is skipped and counted', async (record, reason) => {
    expect(await read([record, { ...PAIR, label: true }, record])).toMatchObject({
      examples: ['q|a'],
      skipped: 2,
      notes: expect.stringContaining(`skipped 2 records ${reason}`),
    });
  });

  test('false is an answer where the label is the completion', async () => {
    expect((await read([{ prompt: 'q', label: false }], { completionField: 'label' })).examples).toEqual(['q|false']);
  });
});

test.each<[object, string, DataOptions?]>([
  [{ ...PAIR, label: 0 }, 'kept 1 record whose "label" is 0'],
  [{ claim: 'q', reason: 'a', label: false }, 'kept 1 record whose "label" is false', named('claim', 'reason')],
  [{ text: 'q', label: -1 }, 'the label is -1 in 1 record', named('text', 'label')],
  [{ messages: chat('<image>', 'a'), images: ['cat.png'] }, 'ignored the field "images" of 1 record'],
  [{ ...PAIR, context: 'x' }, 'ignored the field "context", on which the answers may depend'],
])('%j is learnt with a warning', async (record, warning, options) => {
  expect(await read([record], options)).toMatchObject({
    examples: [expect.any(String)],
    warnings: expect.stringContaining(warning),
  });
});

test('fields that are ignored are named once, at any depth, unless they are empty', async () => {
  const messages = [chat('q')[0], { role: 'assistant', content: 'a', reasoning: 'r', name: null }];
  const lines = asJsonLines([{ id: 1, messages, images: [], note: '' }]);
  const { notes, warnings } = await reading(folder({ 'a.jsonl': lines, 'b.jsonl': lines }));
  expect([notes, warnings]).toEqual([
    expect.stringMatching(/^\S+a.jsonl and 1 other file: ignored the fields "id", "messages.reasoning".$/),
    '',
  ]);
  const nested = await read([{ in: { en: 'q', fr: 'a', de: 'b' } }], named('in.en', 'in.fr'));
  expect(nested.notes).toMatch(/: ignored the field "in.de".$/);
  const wrapped = await reading(file('a.json', JSON.stringify({ prefix: 'Say:', data: [PAIR] })));
  expect(wrapped.notes).toMatch(/beside the list of records: "prefix"/);
});

test('a text field wins, with the flags that read the other fields', async () => {
  const labelled = file('a.csv', 'text,label\nfine,happy\n');
  expect((await reading(labelled)).warnings).toContain('pass --prompt-field text --completion-field label.');
  expect((await reading(labelled, { textField: 'text' })).warnings).toBe('');
  const { notes } = await read([{ ...ALPACA, text: 'all' }]);
  expect(notes).toContain('--prompt-field instruction --prompt-field input --completion-field output');
});

test("compat gives version 0.1's examples", async () => {
  const records = [
    { prompt: ['a', 'b'], completion: 1.5, label: false, system: 's', history: [['1', '2']] },
    { prompt: chat('q', 'bad', 'again'), completion: 'a' },
    { ...ALPACA, context: 'more' },
  ];
  const path = file('a.jsonl', asJsonLines(records).replace('1.5', '1.50'));
  expect((await reading(path, { compat: '0.1' })).examples).toEqual(['<s>|ab|1.5', 'q|bad|again|a', 'Do.\n\nx|y']);
  const typed = await reading(pairFixture('typed.parquet'), { compat: '0.1', completionField: 'single' });
  expect(typed.examples).toEqual(['a|3.799999952316284', 'b|NaN']);
});
