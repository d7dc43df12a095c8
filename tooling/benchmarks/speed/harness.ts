// What the sections of the speed benchmark share: its flags, and running contenders in turn.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { median } from '@entropy-moe/core';
import { ROOT } from '../../workspace.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peer: { type: 'string', default: join(ROOT, 'tooling/benchmarks/peers/blt_torch.py') },
    /** A checkout of another commit, after `npm run setup`, to compare decoding with. */
    baseline: { type: 'string' },
    /** A float32 model to decode, in place of one trained for the purpose. */
    model: { type: 'string' },
    /** llama.cpp's `llama-bench`. */
    llama: { type: 'string' },
    only: { type: 'string' },
    sizes: { type: 'string', default: 'bench-xs,bench-s,bench-m' },
    rounds: { type: 'string', default: '3' },
    threads: { type: 'string', default: String(availableParallelism()) },
  },
});
if (positionals.length !== 1) throw new Error('Give one plain text file, such as Tiny Shakespeare.');

export const flags: typeof values = values;
export const TEXT: string = resolve(positionals[0]);
export const SIZES: string[] = flags.sizes.split(',');
export const scratch: string = mkdtempSync(join(tmpdir(), 'entropy-moe-speed-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

export type Figures = Record<string, number>;

const { threads } = flags;
export const environment: NodeJS.ProcessEnv = {
  ...process.env,
  ENTROPY_MOE_THREADS: threads,
  OMP_NUM_THREADS: threads,
  MKL_NUM_THREADS: threads,
};

function runForJson<Result = Figures>(command: string, args: unknown[]): Result {
  return JSON.parse(execFileSync(command, args.map(String), { env: environment, stdio: 'pipe' }).toString());
}

export const command = (...args: unknown[]): Figures =>
  runForJson(process.execPath, [join(ROOT, 'packages/cli/dist/bin.js'), ...args, '--json']);

export const ours = (...args: unknown[]): Figures => command(...args, '--backend=native');

export const python = <Result = Figures>(script: string, ...args: unknown[]): Result =>
  runForJson(process.env.ENTROPY_MOE_PYTHON ?? 'python3', [join(ROOT, 'tooling/benchmarks/peers', script), ...args]);

export const peer = (...args: unknown[]): Figures => python('with_memory.py', flags.peer, TEXT, ...args);

/** The median time of repeated calls, over a fifth of a second. */
export function secondsOf(work: () => void): number {
  const seconds: number[] = [];
  for (const stop = performance.now() + 200; seconds.length < 5 || performance.now() < stop; ) {
    const start = performance.now();
    work();
    seconds.push((performance.now() - start) / 1000);
  }
  return median(seconds);
}

/** Runs the contenders in turn for several rounds, and gives the median of each figure. */
export async function inTurn<Name extends string>(
  contenders: Record<Name, () => Figures | Promise<Figures>>,
): Promise<Record<Name, Figures>> {
  const entries = Object.entries<() => Figures | Promise<Figures>>(contenders);
  const runs = entries.map((): Figures[] => []);
  for (let round = 0; round < Number(flags.rounds); round++) {
    for (const [i, [, run]] of entries.entries()) runs[i].push(await run());
  }
  const medians = (all: Figures[]): Figures =>
    Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((figures) => figures[key]))]));
  return Object.fromEntries(entries.map(([name], i) => [name, medians(runs[i])])) as Record<Name, Figures>;
}

export const show = (value: number, digits = 0): string =>
  Number.isFinite(value)
    ? value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    : '-';

export function printTable(header: string[], rows: string[][]): void {
  console.log(`\n${[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`);
}

/** A table with one column per key, from each column's labelled cells. */
export function printColumns(title: string, columns: Record<string, [string, string][]>): void {
  const cells = Object.values(columns);
  printTable(
    [title, ...Object.keys(columns)],
    cells[0].map(([label], row) => [label, ...cells.map((column) => column[row][1])]),
  );
}
