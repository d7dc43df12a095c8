// The train command from start to end, and how cost grows with rows and data.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureTraining } from '../train-command.js';
import { type Figures, flags, ours, printTable, show, TEXT } from './harness.js';

/** The whole command, with empty corpus and entropy caches. Only the compiled kernels are there already. */
function timedTrain(copies: number, ...args: string[]): Promise<Figures> {
  let start = 0;
  const argumentsIn = (folder: string): string[] => {
    const path = join(folder, 'text.txt');
    writeFileSync(path, readFileSync(TEXT, 'utf8').repeat(copies));
    start = performance.now();
    return [path, ...args];
  };
  return measureTraining({ argumentsIn, threads: Number(flags.threads) }, ({ bitsPerByte, peakMemoryBytes }) => ({
    bitsPerByte,
    peakMemoryBytes,
    seconds: (performance.now() - start) / 1000,
  }));
}

export function longRows(): void {
  const rows = (length: number, window: number | null): string[] => {
    const windows = ['encoder', 'global', 'decoder'].map((stack) => `--set=${stack}.window=${window}`);
    const run = ours('bench', TEXT, '--size=bench-s', '--steps=6', `--set=rowLength=${length}`, ...windows);
    return [
      `8 rows of ${show(length)}, window ${window ?? 'none'}`,
      show(run.bytesPerSecond),
      show(run.peakMemoryBytes / 1e6),
    ];
  };
  printTable(
    ['EntropyMoE at bench-s', 'Bytes/s', 'Peak memory, MB'],
    [rows(256, 256), rows(2560, 256), rows(2560, null)],
  );
}

export async function dataSize(): Promise<void> {
  const rows: string[][] = [];
  for (const copies of [1, 10]) {
    const run = await timedTrain(copies, '--preset=tiny', '--steps=200', '--set=heldOutBytes=100000');
    rows.push([
      `${show((copies * readFileSync(TEXT).length) / 1e6, 1)} MB`,
      show(run.seconds, 1),
      show(run.peakMemoryBytes / 1e6),
    ]);
  }
  printTable(['`tiny`, 200 steps on', 'Seconds', 'Peak memory, MB'], rows);
}

/** What bfloat16 and Muon are worth to `tiny`, seed by seed. */
export async function recipe(): Promise<void> {
  const variants = {
    float32: ['--precision=float32'],
    bfloat16: ['--precision=bfloat16'],
    'bfloat16, global feed-forward blocks on AdamW': ['--precision=bfloat16', '--set=muonFeedForward=false'],
  };
  const seeds = Array.from({ length: Number(flags.rounds) }, (_, seed) => seed);
  const rows = Object.keys(variants).map((name) => [name]);
  for (const seed of seeds) {
    for (const [i, args] of Object.values(variants).entries()) {
      const { bitsPerByte, seconds } = await timedTrain(1, '--preset=tiny', `--seed=${seed}`, ...args);
      rows[i].push(`${show(bitsPerByte, 4)} (${show(seconds)} s)`);
    }
  }
  printTable(['`tiny`, held-out bits per byte', ...seeds.map((seed) => `Seed ${seed}`)], rows);
}
