// Cuts a string into patches with the patcher alone. Entropy rules need a trained model: see end-to-end.ts.
import { decode, encode } from '@entropy-moe/core';
import { cutPatches, patchingConfig } from '@entropy-moe/patcher';

const ids = encode(process.argv[2] ?? 'Daenerys Targaryen is in Game of Thrones.');
const sequence = { ids, entropies: new Float32Array(ids.length) };

for (const rule of ['space', 'stride'] as const) {
  let at = 0;
  const patches = cutPatches(sequence, patchingConfig({ rule })).lengths.map((length) => {
    at += length;
    return new TextDecoder().decode(decode(ids.subarray(at - length, at)));
  });
  console.log(`${rule.padEnd(6)} ${patches.join('|')}`);
}
