import { ExpertLayer, patchFeatures, registerRouter } from '@entropy-moe/moe-router';
import { Parameters } from '@entropy-moe/nn';
import { useCpu } from '@entropy-moe/tensor';
import { expect, test } from 'vitest';

/** The experts that 200 different patches with these facts get. */
async function expertsFor(router: string, experts: number, entropy: number, length: number): Promise<number[]> {
  await useCpu();
  const layer = new ExpertLayer(new Parameters(), { width: 4, expertWidth: 4, experts, topK: 2, router, layer: 0 });
  const hashes = Array.from({ length: 200 }, (_, n) => n);
  const facts = { hashes, keys: hashes, entropies: hashes.map(() => entropy), lengths: hashes.map(() => length) };
  const scale = { entropyMean: 2, entropyStd: 1, logLengthMean: 1, logLengthStd: 1, entropyQuantiles: [0] };
  return [...new Set(await layer.route(patchFeatures(facts, scale)).chosen.data())].sort((a, b) => a - b);
}

const upTo = (from: number, to: number) => Array.from({ length: to - from }, (_, n) => from + n);

test.each([
  ['hash', 8, 0.5, 1, upTo(0, 8)],
  ['entropy-hash', 8, 1.9, 9, upTo(0, 4)],
  ['entropy-hash', 8, 2.1, 1, upTo(4, 8)],
  ['entropy-hash', 18, 2, 1, upTo(6, 12)],
  ['entropy-hash', 6, 99, 1, upTo(2, 6)],
  ['entropy-hash', 2, 0, 1, upTo(0, 2)],
  ['length-hash', 8, 5, 2, upTo(0, 4)],
  ['length-hash', 8, 0, 3, upTo(4, 8)],
])('%s with %i experts, at entropy %d and length %i, uses %j', async (router, experts, entropy, length, expected) => {
  expect(await expertsFor(router, experts, entropy, length)).toEqual(expected);
});

test("a program's own router of a name that is now built in takes its place, once", async () => {
  const own = () => {
    throw new Error('my own');
  };
  registerRouter('length-hash', own);
  await expect(expertsFor('length-hash', 8, 1, 1)).rejects.toThrow('my own');
  for (const name of ['length-hash', 'entropy']) expect(() => registerRouter(name, own)).toThrow('is taken');
});
