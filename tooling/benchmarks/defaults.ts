// Checks that the planner's default is no worse than `--preset tiny`, over sizes and kinds of text. It exits with 1 if it is.
//   tsx tooling/benchmarks/defaults.ts TEXT... [--sizes 250000,420000,1200000,4000000] [--jobs N]
// Each text is cut to each size that it has, and its last tenth is held out. Scores do not depend on the machine's speed,
// so they are kept in defaults.json under a digest of the text and the plan, and only a plan that has changed is trained.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { flattenSettings } from '@entropy-moe/core';
import { previewTraining } from '@entropy-moe/trainer/node';
import { ROOT } from '../workspace.js';

const { values, positionals: texts } = parseArgs({
  options: { sizes: { type: 'string', default: '250000,420000,1200000,4000000' }, jobs: { type: 'string' } },
  allowPositionals: true,
});
if (texts.length === 0) throw new Error('Usage: defaults.ts TEXT... [--sizes N,N] [--jobs N]');

/** Seeds differ by about this much. */
const TIE = 0.005;
const STORE = join(ROOT, 'tooling/benchmarks/defaults.json');
const overrides = { precision: 'float32', validateEvery: 0, checkpointSeconds: 0 };

interface Run {
  text: string;
  bytes: number;
  preset: string;
  steps: number;
  bitsPerByte: number;
}

const runs: Record<string, Run> = existsSync(STORE) ? JSON.parse(readFileSync(STORE, 'utf8')).runs : {};
const folder = mkdtempSync(join(tmpdir(), 'entropy-moe-defaults-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** The plan for a file, and a way to get its score. */
async function planOf(data: string, text: string, given?: string): Promise<{ key: string; score(): Promise<Run> }> {
  const out = `${data}-${given}`;
  const { preset, settings, data: facts } = await previewTraining({ data, out, preset: given, overrides });
  const plan = Object.entries(flattenSettings(settings)).sort(([a], [b]) => (a < b ? -1 : 1));
  const key = createHash('sha256')
    .update(JSON.stringify([facts.digest, plan]))
    .digest('hex')
    .slice(0, 16);
  async function score(): Promise<Run> {
    if (runs[key]) return runs[key];
    const sets = Object.entries(overrides).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
    const flags = ['--out', out, '--backend', 'native', '--json', ...sets, ...(given ? ['--preset', given] : [])];
    const command = [join(ROOT, 'packages/cli/dist/bin.js'), 'train', data, ...flags];
    const env = { ...process.env, ENTROPY_MOE_THREADS: '1' };
    const { steps, bitsPerByte } = JSON.parse((await promisify(execFile)(process.execPath, command, { env })).stdout);
    rmSync(out, { recursive: true });
    runs[key] = { text, bytes: facts.bytes, preset, steps, bitsPerByte };
    writeFileSync(STORE, `${JSON.stringify({ version: 1, runs }, null, 2)}\n`);
    return runs[key];
  }
  return { key, score };
}

async function compare(path: string, size: number): Promise<void> {
  const [text, whole] = [basename(path), readFileSync(path)];
  if (whole.length < 0.9 * size) return;
  const data = join(folder, `${size}-${text}`);
  writeFileSync(data, whole.subarray(0, whole.lastIndexOf('\n', size - 1) + 1));
  const [usual, tiny] = [await planOf(data, text), await planOf(data, text, 'tiny')];
  if (usual.key === tiny.key) return console.log(`${text}, ${size} bytes: the default is tiny`);
  const [ours, theirs] = [await usual.score(), await tiny.score()];
  const isWorse = ours.bitsPerByte > theirs.bitsPerByte + TIE;
  const figures = `${ours.preset} ${ours.bitsPerByte.toFixed(3)}, tiny ${theirs.bitsPerByte.toFixed(3)}`;
  console.log(`${text}, ${size} bytes: ${figures}${isWorse ? ': THE DEFAULT IS WORSE' : ''}`);
  if (isWorse) process.exitCode = 1;
}

await useNative({ threads: 1 });
const queue = values.sizes.split(',').flatMap((size) => texts.map((path) => ({ path, size: Number(size) })));
const work = async (): Promise<void> => {
  for (let next = queue.shift(); next; next = queue.shift()) await compare(next.path, next.size);
};
await Promise.all(Array.from({ length: Number(values.jobs ?? availableParallelism()) }, work));
