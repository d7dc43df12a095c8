// A model that was trained on pairs, as clients other than a chat's ask it.
import { applyTemplate, type BltModel, scoreContinuations } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { encode } from '@entropy-moe/core';
import { type RunningServer, serve } from '@entropy-moe/server';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { COLOUR_MODEL, endAnswersAfter, SPELLED_MODELS } from '../../../tooling/testing/answers.js';
import { useTestBackend } from '../../../tooling/testing/backend.js';

let model: BltModel;
let server: RunningServer;

beforeAll(async () => {
  await useTestBackend();
  model = await loadModel(COLOUR_MODEL);
  server = await serve(model, { port: 0 });
});
afterAll(() => server.close());

async function post(path: string, body: object | string) {
  const init = { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) };
  return (await fetch(new URL(path, `${server.url}/`), init)).json();
}

const idsOf = (text: string): number[] => [...encode(text, { bos: false })];
const messages = [{ role: 'user', content: '7 snow' }];

test('ids get the answer that their text gets, and no second template', async () => {
  const prompt = [idsOf('7 snow'), [...encode('7 snow')], [...applyTemplate(model.config.template, '7 snow')]];
  const { choices } = await post('completions', { prompt });
  expect(choices).toMatchObject(Array(3).fill({ text: 'white', finish_reason: 'stop' }));
  expect((await post('completions', { prompt: '7 snow', echo: true })).choices[0].text).toBe('7 snowwhite');
});

test.each([' ', ''])("the harness's sum for a choice after %j is the score of that answer", async (delimiter) => {
  const [context, labels] = ['7 snow', ['white', 'blue', 'off white', 'whi']];
  const expected = (await scoreContinuations(model, context, labels)).logProbs;
  const spaced = (
    await scoreContinuations(
      model,
      context,
      labels.map((label) => delimiter + label),
    )
  ).logProbs;
  const prompt = labels.map((label) => idsOf(context + delimiter + label));
  const { choices } = await post('completions', { prompt, echo: true, logprobs: 1, max_tokens: 1, temperature: 0 });
  for (const [i, { logprobs }] of choices.entries()) {
    expect(logprobs.tokens.slice(0, -1).join('')).toBe(context + delimiter + labels[i]);
    const total = logprobs.token_logprobs.slice(context.length, -1).reduce((a, b) => a + b);
    expect(total).toBeCloseTo(Math.max(expected[i], spaced[i]), 3);
  }
});

test('a long answer is whole on both routes, and a cut one says so', async () => {
  endAnswersAfter(300);
  const text = `w${'x'.repeat(299)}`;
  expect((await post('chat/completions', { messages })).choices).toMatchObject([
    { message: { content: text }, finish_reason: 'stop' },
  ]);
  // So many would pass the limit on a whole request, if each had the usual room.
  const { choices } = await post('completions', { prompt: Array(120).fill('7 snow') });
  expect(choices).toMatchObject(Array(120).fill({ text, finish_reason: 'stop' }));
  expect((await post('chat/completions', { messages, max_tokens: 9 })).choices[0].finish_reason).toBe('length');
});

test.each([
  { store: null, metadata: null, max_tokens: null, audio: null, field_of_next_year: null },
  { store: true, metadata: { a: 'b' }, service_tier: 'auto', safety_identifier: 'a', prompt_cache_key: 'a' },
  { parallel_tool_calls: true, tools: [], functions: [], modalities: ['text'], prompt_cache_retention: '24h' },
  { messages: [...messages, { role: 'assistant', content: null, refusal: 'No', tool_calls: null }, ...messages] },
])('%j cannot change an answer, and is accepted', async (fields) => {
  expect((await post('chat/completions', { messages, ...fields })).choices[0].message.content).toBe('white');
  const { messages: _, ...others } = fields;
  expect((await post('completions', { prompt: '7 snow', ...others })).choices[0].text).toBe('white');
});

const many = (item: unknown): unknown[] => Array(100_000).fill(item);
const keys = Object.fromEntries(Array.from({ length: 20_000 }, (_, n) => [`k${n}`, 1]));

test.each<[string, object, RegExp]>([
  ['chat/completions', {}, /messages: must not be empty/],
  ['chat/completions', { messages: many({}) }, /messages: has 100000 items, and the limit is 8192$/],
  ['chat/completions', { messages: Array(8000).fill({}) }, /messages\.0\.role.*messages\.2\.role[^;]*$/],
  ['chat/completions', { messages: [{ role: 'user', content: many({}) }] }, /messages\.0\.content/],
  ['chat/completions', { messages: [{ role: 'user' }] }, /messages\.0\.content: is missing/],
  ['chat/completions', { messages: [{ role: 'assistant', tool_calls: [{}] }] }, /tool_calls: is not supported/],
  ['chat/completions', { messages: [{ role: 'r'.repeat(1e5), content: '' }] }, /messages\.0\.role/],
  ['chat/completions', { messages, modalities: ['audio'] }, /modalities: is not supported/],
  ['chat/completions', { messages, ...keys }, /unknown field "k0", "k1", "k2" and 19997 more/],
  ['chat/completions', { messages, ['k'.repeat(1e5)]: 1 }, /unknown field "k{60}…"/],
  ['completions', { prompt: many([-1]) }, /prompt: must be a string/],
  ['completions', { prompt: many('') }, /up to 1024 completions/],
  ['completions', { prompt: 'a', stop: many('') }, /stop/],
  ['completions', { prompt: 'a', logit_bias: keys }, /logit_bias: is not supported/],
  ['/detokenize', { tokens: many('a') }, /tokens: must be a list of token ids/],
  [`/${'p'.repeat(9000)}`, {}, /There is no \/p{59}…/],
])('refusal %# is short, and names the fault', async (path, body, message) => {
  const { error } = await post(path, body);
  expect(error.message).toMatch(message);
  expect(error.message.length).toBeLessThan(400);
});

test.each(SPELLED_MODELS)('the $template template answers on both routes', async ({ folder, prompt, answer }) => {
  const other = await serve(await loadModel(folder), { port: 0 });
  onTestFinished(() => other.close());
  const chat = await post(`${other.url}/chat/completions`, { messages: [{ role: 'user', content: prompt }] });
  expect(chat.choices).toMatchObject([{ message: { content: answer }, finish_reason: 'stop' }]);
  const { choices } = await post(`${other.url}/completions`, { prompt: [prompt, prompt], logprobs: 5, echo: true });
  expect(choices).toMatchObject(Array(2).fill({ text: prompt + answer, finish_reason: 'stop' }));
  const { token_logprobs, top_logprobs } = choices[0].logprobs;
  expect([...token_logprobs, ...top_logprobs.flatMap(Object.values)].every(Number.isFinite)).toBe(true);
});
