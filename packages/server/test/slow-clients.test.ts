import { once } from 'node:events';
import { type IncomingMessage, request, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import type { BltModel } from '@entropy-moe/blt-model';
import { type RunningServer, serve } from '@entropy-moe/server';
import { tf } from '@entropy-moe/tensor';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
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

/** Every event repeats the model's name, so a few of them fill the system's buffers. */
const NAME = 'n'.repeat(200_000);
const EVENTS = 200;

/** Asks for far more than the buffers hold, and reads nothing. */
async function ask(maxStallSeconds: number, stream = true) {
  server = await serve(model, { port: 0, name: stream ? NAME : NAME.repeat(EVENTS), maxBatch: 1, maxStallSeconds });
  const write = vi.spyOn(ServerResponse.prototype, 'write');
  const body = JSON.stringify({ prompt: 'a', max_tokens: stream ? EVENTS : 1, ignore_eos: true, stream });
  const asking = request(`${server.url}/completions`, { method: 'POST', agent: false }).end(body);
  const [response] = (await once(asking, 'response')) as [IncomingMessage];
  return { response, write, sender: write.mock.contexts[0] as ServerResponse };
}

test('a stream waits for a client that pauses, and then goes on to its end', async () => {
  const { response, write, sender } = await ask(600);
  await vi.waitFor(() => expect(sender.socket.writableLength).toBeGreaterThan(0), 60_000);
  for (let turn = 0; turn < 50; turn++) await new Promise(setImmediate);
  expect(write.mock.calls.length).toBeLessThan(EVENTS / 2);
  expect(sender.writableLength).toBeLessThan(2 * NAME.length);
  expect((await text(response)).match(/^data: /gm)).toHaveLength(EVENTS + 1);
});

test.each([true, false])('a client that stops reading is dropped, and frees its place (stream: %s)', async (stream) => {
  const tensors = tf.memory().numTensors;
  const { response, sender } = await ask(0.1, stream);
  await vi.waitFor(() => expect([sender.destroyed, tf.memory().numTensors]).toEqual([true, tensors]), 60_000);
  await expect(text(response)).rejects.toThrow('aborted');
  const next = await fetch(`${server.url}/completions`, { method: 'POST', body: '{"prompt":"a","max_tokens":1}' });
  expect(next.status).toBe(200);
});
