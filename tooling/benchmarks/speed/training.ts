// Whole training updates, beside the peer and Hugging Face's BLT.
import { join } from 'node:path';
import { BltModel, presetConfig } from '@entropy-moe/blt-model';
import { saveModel } from '@entropy-moe/blt-model/node';
import { trainingConfig } from '@entropy-moe/trainer';
import { type Figures, inTurn, ours, peer, printColumns, python, SIZES, scratch, show, TEXT } from './harness.js';

const STEPS: Record<string, number> = { 'bench-xs': 200, 'bench-s': 30, 'bench-m': 7 };

const ratio = (a: Figures, b: Figures, key = 'bytesPerSecond'): string => show(a[key] / b[key], 2);

const faster = (a: Figures, b: Figures): Figures => (a.bytesPerSecond > b.bytesPerSecond ? a : b);

export async function training(): Promise<void> {
  const columns: Record<string, [string, string][]> = {};
  for (const size of SIZES) {
    const args = [`--size=${size}`, `--steps=${STEPS[size]}`];
    const runs = await inTurn({
      float32: () => ours('bench', TEXT, ...args),
      bfloat16: () => ours('bench', TEXT, ...args, '--precision=bfloat16'),
      peerFloat32: () => peer(...args),
      peerBfloat16: () => peer(...args, '--bfloat16'),
    });
    const best = faster(runs.peerFloat32, runs.peerBfloat16);
    columns[size] = [
      ['Ours in float32, bytes/s', show(runs.float32.bytesPerSecond)],
      ['Ours in bfloat16, bytes/s', show(runs.bfloat16.bytesPerSecond)],
      ['The peer in float32, bytes/s', show(runs.peerFloat32.bytesPerSecond)],
      ['The peer in bfloat16, bytes/s', show(runs.peerBfloat16.bytesPerSecond)],
      ["Our bfloat16 over the peer's faster mode", ratio(runs.bfloat16, best)],
      ["Our float32 over the peer's faster mode", ratio(runs.float32, best)],
      ['Our peak memory in bfloat16, MB', show(runs.bfloat16.peakMemoryBytes / 1e6)],
      ["That over the peer's in its faster mode", ratio(runs.bfloat16, best, 'peakMemoryBytes')],
    ];
  }
  printColumns('Training an EntropyMoE', columns);
}

export async function huggingFace(): Promise<void> {
  const columns: Record<string, [string, string][]> = {};
  for (const size of SIZES) {
    const model = BltModel.create(presetConfig(size, { 'moe.router': 'dense' }));
    const folder = join(scratch, size);
    await saveModel(model, folder);
    model.dispose();
    const { rows, rowLength } = trainingConfig(size);
    const steps = `--steps=${STEPS[size]}`;
    const { dense, hf } = await inTurn({
      dense: () => ours('bench', TEXT, `--size=${size}`, '--router=dense', steps),
      hf: () => python('hugging_face.py', folder, TEXT, `--rows=${rows}`, `--length=${rowLength}`, steps),
    });
    columns[size] = [
      ['Ours, bytes/s', show(dense.bytesPerSecond)],
      ["Hugging Face's, bytes/s", show(hf.bytesPerSecond)],
      ["Ours over Hugging Face's", ratio(dense, hf)],
    ];
  }
  printColumns('Training a dense BLT in float32', columns);
}

/** What experts cost at equal active parameters. */
export async function experts(): Promise<void> {
  const setups = [
    ['tiny', 'bfloat16', 200],
    ['tiny', 'float32', 200],
    ['bench-s', 'bfloat16', 30],
  ] as const;
  const columns: Record<string, [string, string][]> = {};
  for (const [size, precision, steps] of setups) {
    const run = (router: string): Figures =>
      ours('bench', TEXT, `--size=${size}`, `--precision=${precision}`, `--steps=${steps}`, `--router=${router}`);
    const { dense, entropy, hidden } = await inTurn({
      dense: () => run('dense'),
      entropy: () => run('entropy'),
      hidden: () => run('hidden'),
    });
    const sparse = (figures: Figures): string => `${ratio(figures, dense)} (${show(figures.expertsInUse, 1)})`;
    columns[`${size}, ${trainingConfig(size).optimizer}, ${precision}`] = [
      ['Dense, bytes/s', show(dense.bytesPerSecond)],
      ['Entropy router over dense (experts in use)', sparse(entropy)],
      ['Hidden router over dense (experts in use)', sparse(hidden)],
    ];
  }
  printColumns('Sparse over dense', columns);
}
