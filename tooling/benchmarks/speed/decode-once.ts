// Times generation in a new process, with the build in any checkout: `decode-once.ts CHECKOUT MODEL SEQUENCES BACKEND`.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [checkout, folder, sequences, backend] = process.argv.slice(2);
const from = <Module>(path: string): Promise<Module> => import(pathToFileURL(join(checkout, 'packages', path)).href);
const { useBackend } = await from<typeof import('@entropy-moe/backends')>('backends/dist/index.js');
const { generateStream, scoreText } = await from<typeof import('@entropy-moe/blt-model')>('blt-model/dist/index.js');
const { loadModel } = await from<typeof import('@entropy-moe/blt-model/node')>('blt-model/dist/node.js');

await useBackend(backend as 'native' | 'wasm');
const model = await loadModel(folder);
let seed = 0;

async function generated(maxBytes: number): Promise<number[]> {
  const bytes: number[] = [];
  const options = { maxBytes, seed: seed++, temperature: 0.8, stopAtEos: false };
  for await (const { byte } of generateStream(model, '', options)) bytes.push(byte);
  return bytes;
}

async function timed(maxBytes: number, count: number): Promise<[number, number[][]]> {
  const start = performance.now();
  const texts = await Promise.all(Array.from({ length: count }, () => generated(maxBytes)));
  return [(1000 * maxBytes * count) / (performance.now() - start), texts];
}

const [first] = await timed(128, 1);
const count = Number(sequences);
const length = count > 1 ? 2048 : 8192;
await timed(length, count);
const [bytesPerSecond, [text]] = await timed(length, count);
const patchLength = length / (await scoreText(model, Uint8Array.from(text))).patchLengths.length;
console.log(JSON.stringify({ first, bytesPerSecond, patchLength }));
