// What an installed `entropy-moe` must be able to do.
import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnoses } from '@entropy-moe/backends';
import { run } from '../packaging/run.js';
import { ROOT } from '../workspace.js';
import { installedOf, NPM_FLAGS, nodes } from './projects.js';

/** The large packages that the GPU backends need in Node. */
export const OPTIONAL_BACKENDS: string[] = ['@entropy-moe/backend-cuda', '@tensorflow/tfjs-node-gpu', 'webgpu'];

async function command<Result>(project: string, args: string[], node = process.execPath): Promise<Result> {
  return JSON.parse(await run(node, [join('node_modules', '.bin', 'entropy-moe'), ...args, '--json'], project));
}

export async function trainsOnNativeAlone(project: string, node?: string): Promise<void> {
  assert.deepEqual(installedOf(project, OPTIONAL_BACKENDS), []);
  copyFileSync(join(ROOT, 'packages', 'trainer', 'test', 'fixtures', 'prose-30k.txt'), join(project, 'text.txt'));
  const flags = ['--backend', 'native', '--steps', '12', '--set', 'entropyTraining.steps=4', '--set', 'rows=2'];
  const args = ['train', 'text.txt', '--out', 'run', ...flags];
  const { bitsPerByte } = await command<{ bitsPerByte: number }>(project, args, node);
  assert.ok(bitsPerByte < 8, `${bitsPerByte} bits per byte is no better than guessing`);
}

/** Types the commands that `doctor` gives, after which every backend must work on every Node. */
export async function doctorsCommandsWork(project: string): Promise<void> {
  const { backends } = await command<Diagnoses>(project, ['doctor']);
  const missing = backends.filter((backend) => !backend.available);
  assert.deepEqual(
    missing.map(({ name }) => name),
    ['webgpu', 'cuda'],
  );
  for (const { problem } of missing) {
    const install = /`npm (install [^`]+)`/.exec(problem)?.[1] ?? assert.fail(`No command in: ${problem}`);
    await run('npm', [...install.split(' '), ...NPM_FLAGS], project);
  }
  for (const node of await nodes()) {
    const after = await command<Diagnoses>(project, ['doctor'], node);
    const failing = after.backends.filter((backend) => !backend.available || !backend.selfTest.passed);
    assert.deepEqual(failing, [], `${node}: ${JSON.stringify(failing, null, 2)}`);
  }
}
