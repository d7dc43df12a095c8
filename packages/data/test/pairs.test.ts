import { readData } from '@entropy-moe/data';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines } from '../../../tooling/testing/pairs.js';
import { all, chat, chatsIn, pairFixture as fixture } from './read-pairs.js';

const scratch = scratchFiles();

test.each(['chat.jsonl', 'chat.parquet', 'sharegpt.json', 'alpaca.json'])(
  '%s holds the pairs of pairs.jsonl',
  async (name) => {
    const expected = await chatsIn(fixture('pairs.jsonl'));
    expect(expected[0][1]).toEqual({
      role: 'assistant',
      content: 'We have strengthened our support of the United Nations.',
    });
    expect(await chatsIn(fixture(name))).toEqual(expected);
  },
);

const PAIRS = [
  { prompt: 'text', completion: 'a, "b"\nc' },
  { prompt: 'é', completion: '7' },
];
const CSV_ROWS = 'text,"a, ""b""\nc"\né,7\n';
const parts = (text) => [...text].map((one) => ({ type: 'text', text: one }));
const chats = PAIRS.map(({ prompt, completion }) => chat(prompt, completion));

test.each([
  ['a.csv', `prompt,completion\n${CSV_ROWS}`],
  ['a.csv', `My pairs\n\nPrompt,Completion\r\n${CSV_ROWS}`],
  ['no-extension', `instruction,output\n${CSV_ROWS}`],
  ['a.csv', `q,a\n${CSV_ROWS}`, { promptField: 'q', completionField: 'a' }],
  ['a.csv', `text,label\n${CSV_ROWS}`, { promptField: 'text', completionField: 'label' }],
  ['a.csv', `id,messages\n${chats.map((one, i) => `${i},"${JSON.stringify(one).replaceAll('"', '""')}"\n`).join('')}`],
  ['a.json', JSON.stringify({ data: PAIRS })],
  [
    'a.json',
    JSON.stringify({ data: PAIRS.map((pair) => ({ in: pair })) }),
    { promptField: 'in.prompt', completionField: 'in.completion' },
  ],
  ['a.json', chats.map((messages) => JSON.stringify({ messages }, null, 2)).join('\n')],
  ['a.jsonl', asJsonLines([PAIRS[0], { prompt: 'é', completion: 7 }])],
  [
    'a.jsonl',
    asJsonLines(PAIRS.map(({ prompt, completion }) => ({ messages: chat(parts(prompt), parts(completion)) }))),
  ],
  ['a.jsonl', asJsonLines(chats.map(([prompt, completion]) => ({ prompt: [prompt], completion: [completion] })))],
])('layout %# (%s) gives the same pairs', async (name, content, options = {}) => {
  expect(await chatsIn(scratch.file(name, content), options)).toEqual(chats);
});

test('a chat keeps its system message and its turns up to the last answer', async () => {
  const said = ['human', 'gpt', 'human', 'gpt', 'human'].map((from, i) => ({ from, value: String(i) }));
  const records = [
    { system: 'Be brief.', conversations: said },
    { messages: [{ role: 'developer', content: 'Be brief.' }, ...chat('0', '1', '2', '3')] },
    { instruction: 'Add.', input: '1 1', output: '2' },
    { prompt: 'Unanswered', completion: null },
  ];
  const stream = readData([scratch.file('a.jsonl', asJsonLines(records))]);
  const brief = [{ role: 'system', content: 'Be brief.' }, ...chat('0', '1', '2', '3')];
  expect((await all(stream)).map(({ messages }) => messages)).toEqual([brief, brief, chat('Add.\n\n1 1', '2')]);
  expect(stream.stats).toMatchObject({ documents: 3, skipped: 1 });
});

test.each([
  ['a.jsonl', asJsonLines([{ prompt: 'a', completion: 'b', text: 'c' }])],
  ['a.csv', 'prompt,completion,text\na,b,c\n'],
])('a text field wins in %s', async (name, content) => {
  expect(await all(readData([scratch.file(name, content)]))).toMatchObject([{ bytes: Uint8Array.of(99) }]);
});

test.each([
  [[PAIRS[0], { text: 'a' }], /a.jsonl, line 1 is a prompt .*a.jsonl, line 2 is plain text/],
  [[PAIRS[0], { prompt: 'a' }], /line 2: there is no field "completion"/],
  [[{ word: 'a', sound: 'b' }], /Fields found: "word", "sound".*--prompt-field/],
  [[{ messages: [{ role: 'narrator', content: 'a' }] }], /line 1: message 1 has the role "narrator"/],
  [[{ messages: chat([{ type: 'image_url' }], 'a') }], /message 1 has a part of type "image_url"/],
  [[{ messages: [{ role: 'assistant', content: null, tool_calls: [{}] }] }], /message 1 calls a tool/],
  [
    [{ prompt: [{ type: 'text', text: 'a' }, { type: 'image' }], completion: 'a' }],
    /"prompt" has a part of type "image"/,
  ],
  [[{ messages: 'hello' }], /"messages" is text that is not valid JSON/],
])('bad records %# are named', async (records, message) => {
  await expect(chatsIn(scratch.file('a.jsonl', asJsonLines(records)))).rejects.toThrow(message);
});

const LONG = 'x'.repeat(400_000);

test.each([
  ['a.txt', 'one\ntwo\n', {}, [null]],
  ['a.log', `\none\r\n\r\n \n${LONG}\nsix`, { lines: true }, ['line 2', 'line 5', 'line 6']],
  ['a.txt', 'one\ntwo\n\n--\n\nsix\n--\neight', { separator: '--' }, ['line 1', 'line 6', 'line 8']],
  [
    'a.jsonl',
    asJsonLines([{ text: 'a' }, { text: '' }, { text: LONG }, { text: 'b' }]),
    {},
    ['line 1', 'line 3', 'line 4'],
  ],
  [
    'a.csv',
    'id,text\n1,"a\nb"\n2,c\n',
    { lines: true },
    ['line 2, line 1 of its text', 'line 2, line 2 of its text', 'line 4, line 1 of its text'],
  ],
])('each document of %s says where it is (%#)', async (name, content, options, places) => {
  const source = scratch.file(name, content);
  const firsts = (await all(readData([source], options))).filter(({ first }) => first);
  expect(firsts.map(({ origin }) => origin)).toEqual(places.map((place) => ({ source, place })));
});
