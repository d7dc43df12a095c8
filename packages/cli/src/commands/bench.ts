import type { Overrides } from '@entropy-moe/core';
import { peakMemoryBytes } from '@entropy-moe/core/node';
import type { Choices } from '@entropy-moe/trainer';
import type { Command } from 'commander';
import { type BackendFlags, startBackend } from '../backend.js';
import {
  backendOption,
  type DataFlags,
  integerFrom,
  jsonOption,
  precisionOption,
  readOptionsOf,
  setOption,
  withDataOptions,
} from '../options.js';
import { report, withCommas } from '../output.js';
import { presetWork } from '../training-work.js';

interface Flags extends BackendFlags, DataFlags {
  size: string;
  router: string;
  steps: number;
  seed?: number;
  precision?: Choices['precision'];
  set?: Overrides;
  json?: boolean;
}

/** More text would not change the speed. */
const ENOUGH_BYTES = 4e6;

async function bench(source: string, flags: Flags): Promise<void> {
  const { readDocuments } = await import('@entropy-moe/data');
  const { benchmarkTraining } = await import('@entropy-moe/trainer');
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const { bytes } of readDocuments([source], readOptionsOf(flags))) {
    pieces.push(bytes);
    length += bytes.length;
    if (length >= ENOUGH_BYTES) break;
  }
  const { size, router, steps, seed, precision, set: overrides } = flags;
  const { name: backend, device } = await startBackend(flags, () => presetWork(size, router, precision));
  const speed = await benchmarkTraining(Buffer.concat(pieces), {
    preset: size,
    router,
    steps,
    seed,
    precision,
    overrides,
  });
  const peak = peakMemoryBytes();
  report(flags.json, { size, router, backend, device, ...speed, peakMemoryBytes: peak }, () => {
    const facts = `${withCommas(speed.parameters)} parameters, peak memory ${withCommas(peak / 1e6)} MB`;
    return `${size}, ${router}, ${speed.precision}: ${withCommas(speed.bytesPerSecond)} bytes/s in training (${facts})`;
  });
}

export function addBench(program: Command): void {
  const command = program
    .command('bench')
    .description('measure training speed on this machine')
    .argument('<text>', 'a file of text to train on')
    .option('--size <preset>', 'bench-xs, bench-s, bench-m or another preset', 'bench-s')
    .option('--router <name>', 'dense, entropy, hidden or hybrid', 'entropy')
    .option('--steps <n>', 'updates to run; the first two are not timed', integerFrom(3), 30)
    .option('--seed <n>', 'for the weights and batches', integerFrom(0))
    .addOption(precisionOption('float32'))
    .addOption(setOption());
  withDataOptions(command).addOption(backendOption()).addOption(jsonOption()).action(bench);
}
