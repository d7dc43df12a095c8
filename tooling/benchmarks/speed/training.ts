// Whole training updates, beside the peer and Hugging Face's BLT.
import { join } from 'node:path';
import { BltModel, presetConfig } from '@entropy-moe/blt-model';
import { saveModel } from '@entropy-moe/blt-model/node';
import { bfloat16Support } from '@entropy-moe/tensor';
import { trainingConfig } from '@entropy-moe/trainer';
import { type Figures, inTurn, ours, peer, printColumns, python, SIZES, scratch, show, TEXT } from './harness.js';

const STEPS: Record<string, number> = { 'bench-xs': 200, 'bench-s': 30, 'bench-m': 7 };

const ratio = (a: Figures, b: Figures, key = 'bytesPerSecond'): string => show(a[key] / b[key], 2);

const faster = (a: Figures, b: Figures): Figures => (a.bytesPerSecond > b.bytesPerSecond ? a : b);

export async function training(): Promise<void> {
  const hasBfloat16 = bfloat16Support() === 'fast';
  const columns: Record<string, [string, string][]> = {};
  for (const size of SIZES) {
    const args = [`--size=${size}`, `--steps=${STEPS[size]}`];
    const runs = await inTurn<string>({
      float32: () => ours('bench', TEXT, ...args),
      peerFloat32: () => peer(...args),
      ...(hasBfloat16 && {
        bfloat16: () => ours('bench', TEXT, ...args, '--precision=bfloat16'),
        peerBfloat16: () => peer(...args, '--bfloat16'),
      }),
    });
    const own = runs.bfloat16 ?? runs.float32;
    const best = faster(runs.peerFloat32, runs.peerBfloat16 ?? runs.peerFloat32);
    columns[size] = [
      ['Ours in float32, bytes/s', show(runs.float32.bytesPerSecond)],
      ['Ours in bfloat16, bytes/s', show(runs.bfloat16?.bytesPerSecond)],
      ['The peer in float32, bytes/s', show(runs.peerFloat32.bytesPerSecond)],
      ['The peer in bfloat16, bytes/s', show(runs.peerBfloat16?.bytesPerSecond)],
      ["Our best over the peer's", ratio(own, best)],
      ["Our float32 over the peer's best", ratio(runs.float32, best)],
      ['Our peak memory, MB', show(own.peakMemoryBytes / 1e6)],
      ["That over the peer's", ratio(own, best, 'peakMemoryBytes')],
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
