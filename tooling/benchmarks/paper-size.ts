// Scores, generates from and upcycles a random checkpoint with BLT-1B's names, shapes and dtypes, and reports the time
// and peak memory of each command. It fails if a memory limit is broken or upcycling changes the loss.
// `tsx tooling/benchmarks/paper-size.ts [--folder PARENT] [--preset blt-1b] [--backend native] [--train [--rows 6]]`
// It needs 41 GB of disk, and 58 GB with --train, which also trains a part of the upcycled model.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { countParameters, presetConfig } from '@entropy-moe/blt-model';
import { median } from '@entropy-moe/core';
import { type MetricsLine, readMetrics } from '@entropy-moe/trainer/node';
import { ROOT } from '../workspace.js';
import { peaksIn, reportingPeak } from './peaks.js';
import { writeRandomCheckpoint } from './random-checkpoint.js';

const { values: flags } = parseArgs({
  options: {
    folder: { type: 'string', default: tmpdir() },
    preset: { type: 'string', default: 'blt-1b' },
    backend: { type: 'string', default: 'native' },
    train: { type: 'boolean' },
    rows: { type: 'string', default: '6' },
  },
});

const TEXT = 'Four score and seven years ago our fathers brought forth on this continent a new nation.';
const GB = 1e9;

const stop = new AbortController();
const failures: string[] = [];

/** Runs one command of the CLI in its own process, and returns what it printed. */
const measure = <Result>(label: string, limitGb: number, args: string[]): Promise<Result> =>
  measureNode(label, limitGb, [join(ROOT, 'packages/cli/dist/bin.js'), ...args, '--json']);

async function measureNode<Result>(label: string, limitGb: number, args: string[]): Promise<Result> {
  const start = performance.now();
  const peaks = join(scratch, 'peaks');
  const child = spawn(process.execPath, [...reportingPeak(peaks), ...args], { cwd: ROOT, signal: stop.signal });
  const [[code, signal], result, errors] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ]);
  if (code !== 0) throw new Error(`${label} ended with ${signal ?? code}:\n${errors}`);
  const seconds = (performance.now() - start) / 1000;
  const peakGb = (peaksIn(peaks).at(-1) as number) / GB;
  console.log(`${label.padEnd(24)}${seconds.toFixed(1).padStart(7)} s${peakGb.toFixed(2).padStart(8)} GB at peak`);
  if (!(peakGb > 0 && peakGb < limitGb)) failures.push(`${label} is not under ${limitGb} GB`);
  return JSON.parse(result);
}

/** Ten updates of a part of the model, in two processes of which the second resumes. */
async function trainPart(sparse: string): Promise<void> {
  const [data, out] = [join(scratch, 'text.txt'), join(scratch, 'run')];
  // Rows start 1,152 bytes apart, so in a text with that period they are all the same.
  writeFileSync(
    data,
    readFileSync(join(ROOT, 'docs', 'architecture.md'))
      .toString('ascii', 0, 1152)
      .repeat(200),
  );
  const { layers } = presetConfig(flags.preset).global;
  const trainOnly = `routers,experts:${Math.max(0, layers - 4)}-${layers - 1}`;
  const overrides = { trainOnly, recompute: true, rows: Number(flags.rows), meanPatchLength: 4.5, heldOutBytes: 256 };
  const script = ['--import', 'tsx', join(ROOT, 'tooling/benchmarks/train-once.ts'), flags.backend];
  for (const steps of [5, 10]) {
    const options = { data, out, init: sparse, preset: 'paper', overrides, steps, resume: true, sampleBytes: 0 };
    await measureNode(`train up to step ${steps}`, 20, [...script, JSON.stringify(options)]);
  }
  const lines: MetricsLine[] = [];
  for await (const line of readMetrics(out)) lines.push(line);
  console.log(`Losses: ${lines.map(({ loss }) => loss.toFixed(3)).join(' ')}`);
  const each = (value: (line: MetricsLine) => number): string => median(lines.map(value)).toFixed(1);
  console.log(
    `An update: ${each((line) => line.seconds)} s, ${each((line) => line.patches)} patches, ${each((line) => line.validBytes)} bytes`,
  );
  if (!(lines.length === 10 && lines[9].loss < lines[0].loss)) failures.push('the loss did not fall in ten updates');
}

async function run(): Promise<void> {
  const [dense, sparse] = [join(scratch, 'dense'), join(scratch, 'sparse')];
  const backend = ['--backend', flags.backend];
  const score = (
    label: string,
    folder: string,
    limitGb: number,
  ): Promise<{ lossNats: number; patchLengths: number[] }> =>
    measure(label, limitGb, ['score', folder, '--text', TEXT, ...backend]);

  const start = performance.now();
  const written = await writeRandomCheckpoint(
    dense,
    presetConfig(flags.preset, { 'moe.router': 'dense' }),
    stop.signal,
  );
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`Wrote ${written.tensors} tensors, ${(written.bytes / GB).toFixed(1)} GB, in ${seconds} s`);
  const before = await score(`score ${TEXT.length} bytes`, dense, 4);
  const sampling = ['--prompt', 'Four score', '--max-bytes', '16', '--seed', '1', '--ignore-eos'];
  await measure('generate 16 bytes', 4, ['generate', dense, ...sampling, ...backend]);
  await measure('upcycle', 4, ['upcycle', dense, '--out', sparse]);
  rmSync(dense, { recursive: true });
  // How much of the sparse model is loaded depends on the machine's memory, so this step has no limit.
  const after = await score('score the upcycled model', sparse, Number.POSITIVE_INFINITY);
  console.log(`Loss over ${before.patchLengths.length} patches: ${before.lossNats} dense, ${after.lossNats} upcycled`);
  if (!(Math.abs(before.lossNats - after.lossNats) < 1e-4)) failures.push('upcycling changed the loss');
  if (flags.train) await trainPart(sparse);
}

const { all, hashTable } = countParameters(presetConfig(flags.preset));
const { bavail, bsize } = statfsSync(flags.folder);
const needed = (flags.train ? 5.6 : 4) * (all + hashTable);
if (bavail * bsize < needed) {
  console.error(`${flags.folder} needs ${Math.ceil(needed / GB)} GB of free space. Name another with --folder.`);
  process.exit(1);
}
const scratch = mkdtempSync(join(flags.folder, 'entropy-moe-paper-size-'));
process.once('SIGINT', () => stop.abort()).once('SIGTERM', () => stop.abort());
try {
  await run();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
for (const failure of failures) console.error(`FAILED: ${failure}`);
process.exitCode = failures.length > 0 ? 1 : 0;
