import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { ask, complete, forget } from '@entropy-moe/ask/node';
import { generate } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
// As in a page, this registers the stock cpu backend without starting it.
import '@entropy-moe/kernel-glue';
import { tf } from '@entropy-moe/tensor';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COLOUR_MODEL, endAnswersAfter, SPELLED_MODELS } from '../../../tooling/testing/answers.js';

const FOLDER = new URL('../../../fixtures/model-v2/', import.meta.url);
const options = { seed: 1, maxBytes: 30 };

test('it starts a backend, and gives what generate does from a folder or a URL, which it loads once', async () => {
  const answers = await Promise.all([ask(FOLDER, 'the ', options), ask(fileURLToPath(FOLDER), 'the ', options)]);
  const expected = await generate(await loadModel(fileURLToPath(FOLDER)), 'the ', options);
  expect(tf.getBackend()).toMatch(/native|wasm|webgpu|cuda/);
  expect(expected).not.toBe('');
  expect(answers).toEqual([expected, expected]);

  let [requests, down] = [0, true];
  const server = createServer(async ({ url }, response) => {
    requests++;
    if (down) response.writeHead(503).end();
    else response.end(await readFile(new URL(`.${url}`, FOLDER)));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  await expect(ask(url, 'the ')).rejects.toThrow(/config.json: the download failed \(status 503\)/);
  [requests, down] = [0, false];
  for (const _ of [1, 2]) expect(await ask(url, 'the ', options)).toBe(expected);
  expect(requests).toBe(2);

  const held = tf.memory().numTensors;
  await forget(url);
  expect(tf.memory().numTensors).toBeLessThan(held);
});

test('a long answer is whole, and a cut one says so', async () => {
  endAnswersAfter(300);
  expect(await ask(COLOUR_MODEL, '7 snow')).toHaveLength(300);
  expect(await complete(COLOUR_MODEL, '7 snow', { maxBytes: 2 })).toMatchObject({ text: 'wx', finishReason: 'length' });
  const onWarning = vi.fn();
  await ask(COLOUR_MODEL, '7 snow', { maxBytes: 2, onWarning });
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('cut after 2 bytes'));
});

test.each(SPELLED_MODELS)('it asks a model with the $template template', async ({ folder, prompt, answer }) => {
  expect(await ask(folder, prompt)).toBe(answer);
});
