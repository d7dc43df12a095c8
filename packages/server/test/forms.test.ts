// Confidence, alternatives and `response_format`, as the library gives them.
import { complete } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { serve } from '@entropy-moe/server';
import OpenAI from 'openai';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { COLOUR_MODEL, SPELLED_MODELS } from '../../../tooling/testing/answers.js';
import { useTestBackend } from '../../../tooling/testing/backend.js';

beforeAll(() => useTestBackend());

async function clientFor(folder, prompt) {
  const model = await loadModel(folder);
  const server = await serve(model, { port: 0 });
  onTestFinished(() => server.close());
  const client = new OpenAI({ baseURL: server.url, apiKey: 'none', maxRetries: 0 });
  const chat = (fields) =>
    client.chat.completions.create({ model: 'm', messages: [{ role: 'user', content: prompt }], ...fields });
  return { model, client, chat };
}

test.each([...SPELLED_MODELS, { template: 'plain', folder: COLOUR_MODEL, prompt: '7 snow', answer: 'white' }])(
  '$template: both routes give what the library gives',
  async ({ folder, prompt, answer }) => {
    const { model, client, chat } = await clientFor(folder, prompt);
    const { confidence, answers } = await complete(model, prompt, { best: 3 });
    const [choice] = (await client.completions.create({ model: 'm', prompt, best: 3 })).choices;
    expect(choice).toMatchObject({ text: answer, confidence, calibrated: false, answers });
    const response_format = { type: 'choices', choices: [answers[1].text] };
    const [other] = (await chat({ response_format })).choices;
    expect(other).toMatchObject({ message: { content: answers[1].text }, finish_reason: 'stop' });
    const events = [];
    for await (const event of await chat({ response_format, min_confidence: 0.5, stream: true }))
      events.push(event.choices[0]);
    expect(events).toMatchObject([{ delta: { content: '' }, withheld: true, confidence: other.confidence }]);
  },
);

test('each response format is kept, within max_tokens', async () => {
  const { chat } = await clientFor(COLOUR_MODEL, '7 snow');
  const ask = async (response_format) => (await chat({ response_format, max_tokens: 20 })).choices[0].message.content;
  const schema = { type: 'object', properties: { colour: { enum: ['white'] } }, required: ['colour'] };
  expect(JSON.parse(await ask({ type: 'json_schema', json_schema: { name: 'c', strict: true, schema } }))).toEqual({
    colour: 'white',
  });
  expect(JSON.parse(await ask({ type: 'json_object' })).constructor).toBe(Object);
  expect(await ask({ type: 'regex', pattern: 'w[a-z]{19}' })).toMatch(/^white[a-z]{15}$/);
  expect(await ask({ type: 'text' })).toBe('white');
});

test.each([
  [{ response_format: { type: 'grammar' } }, /response_format\.type/],
  [
    { response_format: { type: 'json_schema', json_schema: { schema: { not: {} } } } },
    /response_format: at #: the keyword "not"/,
  ],
  [{ response_format: { type: 'regex', pattern: '(a{9999}){9999}' } }, /too large/],
  [{ response_format: { type: 'regex', pattern: 'white' }, max_tokens: 2 }, /has 5 bytes, and the limit is 2/],
  [{ response_format: { type: 'regex', pattern: 'pink' }, stream: true }, /only answers with its labels/],
  [{ best: 2, temperature: 1 }, /no temperature/],
  [{ best: 1000 }, /best/],
])('%j is the fault of the request', async (fields, message) => {
  const { chat } = await clientFor(SPELLED_MODELS[1].folder, '7 snow');
  await expect(chat(fields)).rejects.toMatchObject({ status: 400, message: expect.stringMatching(message) });
});
