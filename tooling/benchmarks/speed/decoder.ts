// A process that generates whenever its parent asks, with the build in any checkout: `decoder.ts CHECKOUT MODEL SEQUENCES BACKEND`.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [checkout, folder, sequences, backend] = process.argv.slice(2);
const from = <Module>(path: string): Promise<Module> => import(pathToFileURL(join(checkout, 'packages', path)).href);
const { useBackend } = await from<typeof import('@entropy-moe/backends')>('backends/dist/index.js');
const { generateStream, scoreText } = await from<typeof import('@entropy-moe/blt-model')>('blt-model/dist/index.js');
const { loadModel } = await from<typeof import('@entropy-moe/blt-model/node')>('blt-model/dist/node.js');

await useBackend(backend as 'native' | 'wasm');
const model = await loadModel(folder);
const streams = Array.from({ length: Number(sequences) }, (_, seed) =>
  generateStream(model, '', { maxBytes: 2 ** 30, seed, temperature: 0.8, stopAtEos: false }),
);
const text: number[] = [];

/** Continues every stream by `length` bytes. */
async function bytesPerSecond(length: number): Promise<number> {
  const start = performance.now();
  await Promise.all(
    streams.map(async (stream, i) => {
      for (let count = 0; count < length; count++) {
        const { value } = await stream.next();
        if (i === 0) text.push(value.byte);
      }
    }),
  );
  return (1000 * length * streams.length) / (performance.now() - start);
}

const first = await bytesPerSecond(128);
// For at least two seconds, and until the windows are full.
let speed = first;
for (const warm = performance.now() + 2000; performance.now() < warm || text.length < 512; )
  speed = await bytesPerSecond(128);
const sample = Uint8Array.from(text.slice(0, 4096));
const patchLength = sample.length / (await scoreText(model, sample)).patchLengths.length;
const turn = Math.max(64, Math.round(speed / streams.length / 10));
process.on('message', async () => process.send?.(await bytesPerSecond(turn)));
process.send?.({ first, patchLength });
