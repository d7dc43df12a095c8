// Trains a small EntropyMoE on the bundled speeches, then loads it, looks inside, prunes it and generates.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useBackend } from '@entropy-moe/backends';
import { countParameters, generate, prune, scoreText } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { train } from '@entropy-moe/trainer/node';
import { writeSpeeches } from './start/speeches.js';

const folder = mkdtempSync(join(tmpdir(), 'entropy-moe-example-'));
const { training, heldOut } = writeSpeeches(folder);
console.log('backend:', (await useBackend()).name);

const { out, bitsPerByte } = await train({ data: [training], val: [heldOut], out: join(folder, 'model'), steps: 200 });
console.log(`held out: ${bitsPerByte.toFixed(3)} bits per byte`);

const model = await loadModel(out);
const text = 'The state of our Union is strong.';
const { patchLengths, patchEntropies, routes } = await scoreText(model, text);
// Patch 0 is BOS. The text is ASCII, so bytes and characters line up.
for (let patch = 1, at = 0; patch < patchLengths.length; at += patchLengths[patch++]) {
  const piece = JSON.stringify(text.slice(at, at + patchLengths[patch]));
  console.log(`${piece.padEnd(14)} ${patchEntropies[patch].toFixed(2)} nats, experts ${routes[0][patch]}`);
}

const pruned = await prune(model);
console.log(`pruned from ${countParameters(model.config).total} to ${countParameters(pruned.config).total} parameters`);
console.log(`We must${await generate(pruned, 'We must', { maxBytes: 120, temperature: 0.7, seed: 1 })}`);
rmSync(folder, { recursive: true });
