// Scores, generates from and upcycles a random checkpoint with BLT-1B's names, shapes and dtypes, and reports the time
// and peak memory of each command. It fails if a memory limit is broken or upcycling changes the loss.
// `tsx tooling/benchmarks/paper-size.ts [--folder PARENT] [--preset blt-1b] [--backend native]`; it needs 37 GB of disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { countParameters, presetConfig } from '@entropy-moe/blt-model';
import { ROOT } from '../workspace.js';
import { writeRandomCheckpoint } from './random-checkpoint.js';

const { values: flags } = parseArgs({
  options: {
    folder: { type: 'string', default: tmpdir() },
    preset: { type: 'string', default: 'blt-1b' },
    backend: { type: 'string', default: 'native' },
  },
});

const TEXT = 'Four score and seven years ago our fathers brought forth on this continent a new nation.';
const GB = 1e9;
/** Makes a child write its peak resident memory, in bytes, to descriptor 3 as it exits. */
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  import { peakMemoryBytes } from ${JSON.stringify(import.meta.resolve('@entropy-moe/core/node'))};
  if (isMainThread) process.on('exit', () => writeSync(3, String(peakMemoryBytes())));
`)}`;

const stop = new AbortController();
const failures: string[] = [];

/** Runs one command of the CLI in its own process, and returns what it printed. */
async function measure<Result>(label: string, limitGb: number, args: string[]): Promise<Result> {
  const start = performance.now();
  const command = ['--import', REPORT_PEAK, join(ROOT, 'packages/cli/dist/bin.js'), ...args, '--json'];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], signal: stop.signal });
  const outputs = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [[code, signal], [result, errors, peakBytes]] = await Promise.all([once(child, 'close'), outputs]);
  if (code !== 0) throw new Error(`${label} ended with ${signal ?? code}:\n${errors}`);
  const seconds = (performance.now() - start) / 1000;
  const peakGb = Number(peakBytes) / GB;
  console.log(`${label.padEnd(24)}${seconds.toFixed(1).padStart(7)} s${peakGb.toFixed(2).padStart(8)} GB at peak`);
  if (!(peakGb > 0 && peakGb < limitGb)) failures.push(`${label} is not under ${limitGb} GB`);
  return JSON.parse(result);
}

async function run(scratch: string): Promise<void> {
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
}

const { all, hashTable } = countParameters(presetConfig(flags.preset));
const { bavail, bsize } = statfsSync(flags.folder);
const needed = 4 * (all + hashTable);
if (bavail * bsize < needed) {
  console.error(`${flags.folder} needs ${Math.ceil(needed / GB)} GB of free space. Name another with --folder.`);
  process.exit(1);
}
const scratch = mkdtempSync(join(flags.folder, 'entropy-moe-paper-size-'));
process.once('SIGINT', () => stop.abort()).once('SIGTERM', () => stop.abort());
try {
  await run(scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
for (const failure of failures) console.error(`FAILED: ${failure}`);
process.exitCode = failures.length > 0 ? 1 : 0;
