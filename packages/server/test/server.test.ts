import { type BltModel, generate, generateStream, Session, scoreText } from '@entropy-moe/blt-model';
import { encode } from '@entropy-moe/core';
import { type RunningServer, type ServeOptions, serve } from '@entropy-moe/server';
import { tf } from '@entropy-moe/tensor';
import OpenAI from 'openai';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { microModel } from '../../../tooling/testing/models.js';

let model: BltModel;
let server: RunningServer;

beforeAll(async () => {
  await useTestBackend();
  model = await microModel();
});

afterEach(async () => {
  await server.close();
  vi.restoreAllMocks();
});

async function start(options: ServeOptions = {}) {
  server = await serve(model, { port: 0, name: 'micro', ...options });
  return new OpenAI({ baseURL: server.url, apiKey: 'none', maxRetries: 0 });
}

const post = (body: unknown, init: RequestInit = {}, path = '/v1/completions') =>
  fetch(new URL(path, server.url), {
    method: 'POST',
    body: typeof body === 'string' ? body : JSON.stringify(body),
    ...init,
  });

/** Makes the model continue any one-chunk prompt with these ids. */
function script(ids: Int32Array) {
  const steps = new WeakMap<Session, number>();
  const logitsAfter = (session: Session, rows: number) => {
    const step = steps.get(session) ?? 0;
    steps.set(session, step + 1);
    const values = new Float32Array(rows * 260);
    values[values.length - 260 + ids[step]] = 9;
    return values;
  };
  vi.spyOn(Session.prototype, 'next').mockImplementation(async function (this: Session) {
    return logitsAfter(this, 1);
  });
  vi.spyOn(Session.prototype, 'feed').mockImplementation(async function (this: Session, fed) {
    return { logits: tf.tensor(logitsAfter(this, fed.length), [fed.length, 260]), routes: [] } as never;
  });
}

async function streamed(client: OpenAI, fields: object) {
  const chunks = [];
  for await (const chunk of await client.completions.create({ model: 'micro', prompt: '', ...fields, stream: true })) {
    chunks.push(chunk);
  }
  const choices = chunks.flatMap((chunk) => chunk.choices);
  return { chunks, choices, text: choices.map(({ text }) => text).join('') };
}

describe('with the openai client', () => {
  test('listens on loopback and lists its model', async () => {
    const client = await start();
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/v1$/);
    expect((await client.models.list()).data.map(({ id }) => id)).toEqual(['micro']);
    expect((await client.models.retrieve('micro')).object).toBe('model');
  });

  test('a batch gives what the library gives, whole or streamed, and leaks no tensor', async () => {
    const client = await start();
    const prompt = ['父たち', '', 'Four score'];
    const fields = { model: 'micro', prompt, max_tokens: 12, seed: 5, temperature: 0.9, top_p: 0.95 };
    const options = { maxBytes: 12, seed: 5, temperature: 0.9, topP: 0.95 };
    const expected = [];
    for (const text of prompt) expected.push(await generate(model, text, options));
    const tensors = tf.memory().numTensors;
    const whole = await client.completions.create(fields);
    expect(whole.choices.map(({ text }) => text)).toEqual(expected);
    expect(whole.usage?.prompt_tokens).toBe(19);
    const { chunks, choices } = await streamed(client, { ...fields, stream_options: { include_usage: true } });
    const textOf = (index: number) => choices.flatMap((choice) => (choice.index === index ? choice.text : [])).join('');
    expect([0, 1, 2].map(textOf)).toEqual(expected);
    expect(choices.filter((choice) => choice.finish_reason)).toHaveLength(3);
    expect(chunks.at(-1)?.usage).toEqual(whole.usage);
    expect(tf.memory().numTensors).toBe(tensors);
  });

  test('n gives different completions of each prompt', async () => {
    const client = await start();
    const { choices } = await client.completions.create({
      model: '',
      prompt: ['a', 'a'],
      n: 2,
      max_tokens: 8,
      seed: 1,
    });
    const [a, b, c, d] = choices.map(({ text }) => text);
    expect([c, d]).toEqual([a, b]);
    expect(a).not.toBe(b);
  });

  test('echo names, places and scores every byte of non-ASCII text', async () => {
    const client = await start();
    const prompt = 'aé🌍b';
    const { choices } = await client.completions.create({ model: '', prompt, echo: true, logprobs: 2, max_tokens: 0 });
    const { text, logprobs } = choices[0];
    expect(text).toBe(prompt);
    const named = ['c3', 'a9', 'f0', '9f', '8c', '8d'].map((hex) => `bytes:\\x${hex}`);
    expect(logprobs.tokens).toEqual(['a', ...named, 'b']);
    expect(logprobs.text_offset).toEqual([0, 1, 1, 2, 2, 2, 2, 3]);
    expect(maxDifference(logprobs.token_logprobs, (await scoreText(model, prompt)).logProbs)).toBeLessThan(1e-4);
    for await (const { logProbs } of generateStream(model, 'a', { maxBytes: 1, stopAtEos: false })) {
      const listed = Object.values(logprobs.top_logprobs[1]).sort((x, y) => y - x);
      expect(maxDifference(listed.slice(0, 2), logProbs.toSorted().reverse().subarray(0, 2))).toBeLessThan(1e-4);
    }
    expect(logprobs.top_logprobs[1][named[0]]).toBe(logprobs.token_logprobs[1]);
  });

  test('a long prompt of token ids scores as its text does', async () => {
    const client = await start();
    const text = 'Four score — 父たち. '.repeat(22);
    const fields = { model: '', prompt: Array.from(encode(text)), echo: true, logprobs: 0, max_tokens: 0 };
    const [choice] = (await client.completions.create(fields)).choices;
    const [first, ...rest] = choice.logprobs.token_logprobs;
    expect([choice.text, first]).toEqual([text, null]);
    expect(rest.length).toBeGreaterThan(512);
    expect(maxDifference(rest, (await scoreText(model, text)).logProbs)).toBeLessThan(1e-4);
  });

  test.each([
    [['世界'], 'né 世間 ', 'stop'],
    [['界!', '間 世界!'], 'né 世', 'stop'],
    [['n'], '', 'stop'],
    [['è', '!?'], 'né 世間 世界!', 'length'],
  ])('stop strings %j are never sent, even in part', async (stop, text, reason) => {
    const client = await start();
    const ids = encode('né 世間 世界!', { bos: false });
    script(ids);
    const fields = { model: '', prompt: 'é', stop, max_tokens: ids.length, temperature: 0, logprobs: 0 };
    const [whole] = (await client.completions.create(fields)).choices;
    expect(whole).toMatchObject({ text, finish_reason: reason });
    expect(whole.logprobs.tokens).toHaveLength(Buffer.byteLength(text));
    expect(whole.logprobs.text_offset.at(-1) ?? 0).toBe(text.length);
    const stream = await streamed(client, fields);
    expect([stream.text, stream.choices.at(-1).finish_reason]).toEqual([text, reason]);
  });

  // lm-evaluation-harness asks for one token and drops the last entry, whatever it is.
  test.each([
    [2, '<|eos|>', 'stop'],
    [0xe4 + 4, 'bytes:\\xe4', 'length'],
  ])('a generated id %i that makes no text is still listed', async (id, name, reason) => {
    const client = await start();
    script(Int32Array.of(id));
    const fields = { model: '', prompt: 'hi', echo: true, logprobs: 1, max_tokens: 1, temperature: 0 };
    expect((await client.completions.create(fields)).choices[0]).toMatchObject({
      text: 'hi',
      finish_reason: reason,
      logprobs: { tokens: ['h', 'i', name] },
    });
  });
});

test('the tokenizer routes agree with the model and with each other', async () => {
  await start();
  const ids = async (prompt: string) =>
    (await (await post({ prompt, add_special_tokens: false }, {}, '/tokenize')).json()).tokens;
  const { bos_token, eos_token } = await (await fetch(new URL('/tokenizer_info', server.url))).json();
  expect([await ids(bos_token), await ids(eos_token), await ids('é')]).toEqual([[1], [2], [199, 173]]);
  const text = `父 ${eos_token}`;
  expect(await (await post({ tokens: await ids(text) }, {}, '/detokenize')).json()).toEqual({ prompt: text });
});

describe('what other clients send', () => {
  const textOf = async (fields: object): Promise<string> =>
    (await (await post({ prompt: 'a', ignore_eos: true, max_tokens: 40, ...fields })).json()).choices[0].text;

  test('-1 stands for no seed and no top_k', async () => {
    await start();
    expect(await textOf({ seed: -1 })).not.toBe(await textOf({ seed: -1 }));
    expect(await textOf({ seed: 1, top_k: -1 })).toBe(await textOf({ seed: 1 }));
  });

  test("a task's max_new_tokens wins over the harness's max_tokens", async () => {
    await start();
    const neutral = { num_beams: 1, repetition_penalty: 1 };
    const response = await post({ prompt: 'a', ignore_eos: true, max_tokens: 256, max_new_tokens: 3, ...neutral });
    expect((await response.json()).usage.completion_tokens).toBe(3);
  });

  test('a page on loopback gets CORS headers on preflights, answers, streams and errors; others get none', async () => {
    await start();
    const preflight = (origin: string): Promise<Response> => {
      const asked = { 'access-control-request-method': 'POST', 'access-control-request-headers': 'authorization,x-os' };
      return fetch(`${server.url}/completions`, { method: 'OPTIONS', headers: { origin, ...asked } });
    };
    const verdict = ({ status, headers }: Response): unknown[] => [status, headers.get('access-control-allow-origin')];
    const origin = 'http://localhost:5173';
    const allowed = await preflight(origin);
    expect(verdict(allowed)).toEqual([204, origin]);
    expect(allowed.headers.get('access-control-allow-methods')).toContain('POST');
    expect(allowed.headers.get('access-control-allow-headers')).toBe('authorization,x-os');
    for (const stream of [false, true]) {
      expect(verdict(await post({ prompt: 'a', max_tokens: 1, stream }, { headers: { origin } }))).toEqual([
        200,
        origin,
      ]);
    }
    expect(verdict(await post({}, { headers: { origin } }))).toEqual([400, origin]);
    expect(verdict(await preflight('http://localhost.example.com'))).toEqual([403, null]);
  });
});

describe('refusals', () => {
  test.each([
    ['{"prompt"', 400, /not JSON/],
    [[], 400, /expected object/],
    [{}, 400, /prompt: must be a string/],
    [{ prompt: [260] }, 400, /prompt.*259/],
    [{ prompt: 'a', max_token: 3 }, 400, /max_token/],
    [{ prompt: 'a', temperature: -1 }, 400, /temperature/],
    [{ prompt: 'a', stop: [''] }, 400, /stop/],
    [{ prompt: 'a', presence_penalty: 1 }, 400, /presence_penalty: is not supported/],
    [{ prompt: 'a', num_beams: 4 }, 400, /num_beams: is not supported/],
    [{ prompt: 'é'.repeat(10), max_tokens: 13 }, 400, /20 tokens.*limit of 32/],
    [{ prompt: 'a', n: 100 }, 400, /3200 tokens in all/],
    [{ prompt: '', n: 1e9, max_tokens: 0 }, 400, /1024 completions/],
    [{ prompt: 'a'.repeat(3e6) }, 413, /over 500 bytes/],
  ])('bad body %#', async (body, status, message) => {
    await start({ maxLength: 32, maxBodyBytes: 500 });
    const response = await post(body);
    expect([response.status, (await response.json()).error.message]).toEqual([status, expect.stringMatching(message)]);
    expect((await post({ prompt: 'a', max_tokens: 1, presence_penalty: 0, suffix: null })).status).toBe(200);
  });

  test('a body of unstated length, wrong routes, other sites and a port in use', async () => {
    const client = await start({ maxBodyBytes: 500 });
    const chunked = { body: new Blob([' '.repeat(1e6)]).stream(), duplex: 'half' };
    expect((await post('', chunked)).status).toBe(413);
    expect((await fetch(`${server.url}/completions`)).status).toBe(405);
    expect((await post({ prompt: 'a' }, { headers: { origin: 'https://example.com' } })).status).toBe(403);
    await expect(client.chat.completions.create({ model: '', messages: [] })).rejects.toThrow(OpenAI.NotFoundError);
    await expect(serve(model, { port: Number(new URL(server.url).port) })).rejects.toThrow(/another --port/);
  });

  test("NaN logits are the server's error, whether it generates or scores", async () => {
    await start({ onError: vi.fn() });
    vi.spyOn(Session.prototype, 'feed').mockImplementation(
      async ({ length }) => ({ logits: tf.fill([length, 260], Number.NaN), routes: [] }) as never,
    );
    vi.spyOn(Session.prototype, 'next').mockResolvedValue(new Float32Array(260).fill(Number.NaN));
    for (const fields of [{}, { echo: true, logprobs: 0, max_tokens: 0 }]) {
      const response = await post({ prompt: 'a', ...fields });
      expect([response.status, (await response.json()).error.message]).toEqual([500, expect.stringMatching(/NaN/)]);
    }
  });

  test('a failure in the model is a JSON error, in a stream too', async () => {
    const onError = vi.fn();
    const client = await start({ onError });
    const { feed } = Session.prototype;
    vi.spyOn(Session.prototype, 'feed').mockImplementationOnce(feed).mockRejectedValue(new Error('device lost'));
    vi.spyOn(Session.prototype, 'next').mockRejectedValue(new Error('device lost'));
    await expect(streamed(client, { prompt: 'a', echo: true, ignore_eos: true })).rejects.toThrow('device lost');
    await expect(client.completions.create({ model: '', prompt: 'a' })).rejects.toThrow(OpenAI.InternalServerError);
    expect(onError).toHaveBeenCalledTimes(2);
  });
});

test.each([true, false])('clients that leave free the model and the queue (stream: %s)', async (stream) => {
  await start({ maxBatch: 1, maxQueue: 1, maxLength: 1e8 });
  const next = vi.spyOn(Session.prototype, 'next');
  const tensors = tf.memory().numTensors;
  const endless = (prompt: string) => {
    const controller = new AbortController();
    const status = post({ prompt, max_tokens: 1e7, ignore_eos: true, stream }, { signal: controller.signal })
      .then(async (response) => (await response.text()) && response.status)
      .catch(() => 'left');
    return { status, leave: () => controller.abort() };
  };
  const running = endless('running');
  await vi.waitFor(() => expect(next).toHaveBeenCalled(), 60_000);
  const others = [endless('waiting'), endless('waiting')];
  expect(await Promise.race(others.map(({ status }) => status))).toBe(429);
  for (const other of others) other.leave();
  running.leave();
  await vi.waitFor(async () => expect((await post({ prompt: 'a', max_tokens: 1 })).status).toBe(200), 60_000);
  expect(tf.memory().numTensors).toBe(tensors);
});

test('concurrent requests and their choices are decoded together, each as it would be alone', async () => {
  let client = await start({ maxBatch: 6 });
  const ask = async (seed: number) => {
    const body = { model: 'micro', prompt: ['Four', `${seed}`], n: 2, seed, max_tokens: 300, ignore_eos: true };
    return (await client.completions.create(body)).choices.map(({ index, text }) => [index, text]);
  };
  const passes = vi.spyOn(model.decoder, 'forward');
  const together = await Promise.all([1, 2, 3].map(ask));
  const sequences = passes.mock.calls.filter(([bytes, [memory]]) => memory.shape[0] === 2 * bytes.shape[0]);
  expect(Math.max(...sequences.map(([bytes]) => bytes.shape[0]))).toBe(6);
  await server.close();
  client = await start({ maxBatch: 1 });
  for (const seed of [1, 2, 3]) expect(await ask(seed)).toEqual(together[seed - 1]);
});
