// The train command when it is stopped, killed, crowded or out of disk.

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadModel } from '@entropy-moe/blt-model/node';
import { train } from '@entropy-moe/trainer/node';
import { expect, test } from 'vitest';
import {
  atEntropyStep,
  atStep,
  cache,
  data,
  expectToResume,
  type Moment,
  newOut,
  overrides,
  STEPS,
  start,
  stateOf,
  unbroken,
} from './train-process.js';

test('kill -9 again and again changes nothing, and always leaves a model', async () => {
  const out = newOut();
  const moments: Moment[] = [
    ['checkpoint.safetensors$', 1],
    atEntropyStep(5),
    atEntropyStep(5),
    ['checkpoint.safetensors$', 5],
    ['.saved$', 3],
    ['config.json$', 2],
    atStep(26),
    ['model.safetensors$', 7],
  ];
  for (const pause of moments) {
    const { child, whenPaused } = start(['--out', out, '--resume'], { pause });
    expect((await whenPaused(() => child.kill('SIGKILL'))).code).toBeNull();
    if (pause !== moments[0]) (await loadModel(out, { allowUntrained: true })).dispose();
  }
  const { stdout, stderr } = await start(['--out', out, '--resume', '--json']).ended;
  expect(stderr).toContain('resuming after step 40');
  expect(JSON.parse(stdout)).toMatchObject({
    bitsPerByte: unbroken.bitsPerByte,
    steps: STEPS,
    sample: unbroken.sample,
  });
  expect(stateOf(out)).toEqual(stateOf(unbroken.out));
});

test.each([
  ['SIGINT', 130, atStep(7), 'step 7'],
  ['SIGTERM', 143, atEntropyStep(4), 'step 4 of the entropy model'],
] as const)('%s saves the very step and exits', async (signal, exitCode, pause, place) => {
  const out = newOut();
  const { child, whenPaused } = start(['--out', out], { pause });
  const { code, stderr } = await whenPaused(async () => {
    // As under npm, which passes on the signal that the terminal has already sent.
    for (const wait of [0, 300]) await sleep(wait, child.kill(signal));
  });
  expect(stderr).toContain(`is saved at ${place}; run again with --resume`);
  expect(code).toBe(exitCode);
  await expectToResume(out);
});

test('a second Ctrl-C ends a step that never gives way, and the run can be resumed', async () => {
  const out = newOut();
  const { child, paused, ended } = start(['--out', out], { pause: atStep(7) });
  await paused();
  const pressing = setInterval(() => child.kill('SIGINT'), 400);
  await ended.finally(() => clearInterval(pressing));
  expect(child.signalCode).toBe('SIGKILL');
  await expectToResume(out);
});

test('Ctrl-C ends a wait for standard input, and a later run clears what kill -9 left there', async () => {
  const unfinished = () => readdirSync(cache).filter((name) => name.endsWith('.partial')).length;
  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    const { child, ended, until } = start(['--out', newOut()], { source: '-' });
    await until(() => unfinished() > 0);
    child.kill(signal);
    expect([(await ended).code, unfinished()]).toEqual(signal === 'SIGINT' ? [130, 0] : [null, 1]);
  }
  await train({ data, out: newOut(), overrides, steps: 1, sampleBytes: 0 });
  expect(unfinished()).toBe(0);
});

test('a second process is turned away, even with --overwrite, and the first is not disturbed', async () => {
  const out = newOut();
  const { child, whenPaused } = start(['--out', out], { pause: atStep(4) });
  const first = await whenPaused(async () => {
    const { code, stderr } = await start(['--out', out, '--overwrite']).ended;
    expect([code, stderr]).toEqual([1, expect.stringContaining(`is in use by process ${child.pid}`)]);
  });
  expect(first.code).toBe(0);
  expect(stateOf(out)).toEqual(stateOf(unbroken.out));
});

test('a checkpoint that does not fit on the disk leaves the one before it', async () => {
  const out = newOut();
  // Room for the entropy model's checkpoints, but not for the main model's, which have more moments.
  const blocks = Math.floor((0.9 * statSync(join(unbroken.out, 'checkpoint.safetensors')).size) / 512);
  const { code, stderr } = await start(['--out', out], {
    launcher: ['sh', '-c', `ulimit -f ${blocks}; exec "$@"`, 'sh'],
  }).ended;
  expect(stderr).toMatch(
    /error: Cannot write to .* the disk is full.* at step 12 of the entropy model is intact.*--resume.\n$/,
  );
  expect(code).toBe(1);
  (await loadModel(out, { allowUntrained: true })).dispose();
  await expectToResume(out);
});
