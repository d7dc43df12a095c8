// Scores the first rows of some tasks twice: with `eval --task`, and with lm-evaluation-harness through `serve`.
// It fails unless every row gets the same choice. The files are JSON Lines in the Hugging Face layout.
// `tsx tooling/cross-checks/lm-eval.ts MODEL piqa=FILE arc_easy=FILE [--rows 100] [--python PYTHON]`
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { parseArgs } from 'node:util';
import type { TaskResult } from '@entropy-moe/eval';
import { loadTaskResults } from '@entropy-moe/eval/node';
import { maxDifference } from '../testing/compare.js';
import { ROOT } from '../workspace.js';

interface HarnessResult {
  /** [row][choice]. */
  scores: number[][];
  acc: number;
  accNorm: number;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string', default: '100' },
    python: { type: 'string', default: process.env.ENTROPY_MOE_PYTHON ?? 'python3' },
  },
});
const [model, ...tasks] = positionals;
if (tasks.length === 0) {
  console.error('Usage: lm-eval.ts MODEL piqa=FILE arc_easy=FILE [--rows 100] [--python PYTHON]');
  process.exit(1);
}

const CLI = join(ROOT, 'packages/cli/dist/bin.js');
const env = { ...process.env, HF_HUB_OFFLINE: '1', HF_DATASETS_OFFLINE: '1' };

async function run(command: string, args: string[]): Promise<void> {
  const [code] = await once(spawn(command, args, { env, stdio: ['ignore', 'ignore', 'inherit'] }), 'exit');
  if (code !== 0) throw new Error(`${command} ${args[0]} failed`);
}

async function urlOf(server: ChildProcess): Promise<string> {
  for await (const line of createInterface(server.stdout as Readable)) return JSON.parse(line).url;
  throw new Error('The server did not start');
}

function agrees({ name, perRow, acc, accNorm }: TaskResult, theirs: HarnessResult): boolean {
  const picks = theirs.scores.map((scores) => scores.indexOf(Math.max(...scores)));
  const same = perRow.filter(({ pick }, row) => pick === picks[row]).length;
  const ourScores = perRow.flatMap(({ scores }) => scores);
  const apart = maxDifference(ourScores, theirs.scores.flat());
  console.log(
    `${name}: the same choice in ${same} of ${perRow.length} rows; scores within ${apart.toExponential(1)} nats; ` +
      `acc ${acc} and ${theirs.acc}; acc_norm ${accNorm} and ${theirs.accNorm}`,
  );
  return same === picks.length && apart < 0.01 && maxDifference([acc, accNorm], [theirs.acc, theirs.accNorm]) < 1e-9;
}

const scratch = mkdtempSync(join(tmpdir(), 'entropy-moe-lm-eval-'));
const [ourFile, theirFile] = [join(scratch, 'ours.jsonl'), join(scratch, 'theirs.json')];
const server = spawn(process.execPath, [CLI, 'serve', model, '--port', '0', '--json'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const script = join(ROOT, 'tooling/cross-checks/run_lm_eval.py');
  await run(flags.python, [script, await urlOf(server), flags.rows, theirFile, ...tasks]);
  const rows = ['--limit', flags.rows, '--sample', 'first', '--rows-out', ourFile];
  await run(process.execPath, [CLI, 'eval', model, '--task', ...tasks, ...rows]);
  const theirs: Record<string, HarnessResult> = JSON.parse(readFileSync(theirFile, 'utf8'));
  const verdicts = (await loadTaskResults(ourFile)).map((ours) => agrees(ours, theirs[ours.name]));
  process.exitCode = verdicts.length === tasks.length && verdicts.every(Boolean) ? 0 : 1;
} finally {
  server.kill();
  rmSync(scratch, { recursive: true, force: true });
}
