import { type BltModel, generate } from '@entropy-moe/blt-model';
import { type RunningServer, serve } from '@entropy-moe/server';
import OpenAI from 'openai';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel } from '../../../tooling/testing/models.js';

let model: BltModel;
let server: RunningServer;
let client: OpenAI;

beforeAll(async () => {
  await useTestBackend();
  model = await microModel();
  model.config.template = { history: true, system: true, defaultSystem: null };
  server = await serve(model, { port: 0 });
  client = new OpenAI({ baseURL: server.url, apiKey: 'none', maxRetries: 0 });
});
afterAll(() => server.close());

const messages = ['system', 'user', 'assistant', 'user'].map((role, i) => ({ role, content: `turn ${i}` }));
const request = { model: 'any', messages, temperature: 1, seed: 5, max_completion_tokens: 40 };
const options = { temperature: 1, seed: 5, maxBytes: 40, onWarning: (): void => undefined };

test('a chat gets the answer that generate gives, whole, streamed, and with its content in parts', async () => {
  const content = await generate(model, messages, options);
  expect(content.length).toBeGreaterThan(5);
  expect(content).not.toBe(await generate(model, messages.slice(1), options));
  const whole = await client.chat.completions.create(request);
  expect(whole).toMatchObject({
    object: 'chat.completion',
    choices: [{ index: 0, message: { role: 'assistant', content } }],
  });

  const inParts = messages.map(({ role, content }) => ({
    role,
    content: [...content].map((text) => ({ type: 'text', text })),
  }));
  const stream = client.chat.completions.stream({
    ...request,
    messages: inParts,
    n: 2,
    stream_options: { include_usage: true },
  });
  const { choices, usage } = await stream.finalChatCompletion();
  expect(choices).toMatchObject([
    { message: { content }, finish_reason: whole.choices[0].finish_reason },
    { index: 1 },
  ]);
  expect(usage.prompt_tokens).toBe(whole.usage.prompt_tokens);
});

test('the end of the turn ends the answer', async () => {
  const { choices, usage } = await client.chat.completions.create({
    ...request,
    temperature: 50,
    max_completion_tokens: 5000,
  });
  expect(choices[0].finish_reason).toBe('stop');
  expect(usage.completion_tokens).toBeLessThan(5000);
  expect(choices[0].message.content).toBe(
    await generate(model, messages, { ...options, temperature: 50, maxBytes: 5000 }),
  );
});

test('the completions route applies the template too, and takes the likeliest bytes', async () => {
  const { choices } = await client.completions.create({ model: 'any', prompt: 'a', max_tokens: 20 });
  expect(choices[0].text).toBe(await generate(model, 'a', { ...options, maxBytes: 20, temperature: 0 }));
});

test.each([
  [{ messages: [] }, /messages/],
  [{ messages: messages.slice(0, 3) }, /nothing to answer/],
  [{ messages: [{ role: 'user', content: [{ type: 'image_url' }] }] }, /list of text parts/],
  [{ tools: [{ type: 'function' }] }, /tools: is not supported/],
])('%j is refused', async (fields, message) => {
  const refusal = { status: 400, message: expect.stringMatching(message) };
  await expect(client.chat.completions.create({ ...request, ...fields })).rejects.toMatchObject(refusal);
});
