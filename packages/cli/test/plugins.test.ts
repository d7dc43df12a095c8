import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { MICRO_RUN, useTrainingCache } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';
import { createProgram } from '../src/index.js';
import { runCommand } from './in-process.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const info = (router: string, ...args: string[]) =>
  runCommand(['info', 'tiny', '--set', `moe.router=${router}`, ...args]);

test('every command that builds or loads a model takes --plugin', () => {
  const without = createProgram().commands.filter(({ options }) => !options.some(({ long }) => long === '--plugin'));
  expect(without.map((command) => command.name())).toEqual(['report', 'doctor', 'build-cuda']);
});

test('a router is unknown until its plugin is named, which may be twice', async () => {
  const plugin = join(scratch.folder({}), 'router.mjs');
  cpSync(join(ROOT, 'examples/two-layer-router.js'), plugin);
  expect(await info('two-layer')).toMatchObject({ status: 1, stderr: expect.stringMatching(/"two-layer".*--plugin/) });
  expect(await info('two-layer', '--plugin', plugin, '--plugin', plugin)).toMatchObject({ status: 0, stderr: '' });
});

test('the commands that train suggests name its plugins', async () => {
  const plugin = scratch.file('my router.mjs', 'export default () => {};');
  const config = scratch.file('settings.json', JSON.stringify(MICRO_RUN));
  const [data, out] = [join(ROOT, 'fixtures/checkpoint-v1/text.txt'), join(scratch.folder({}), 'model')];
  const args = ['--out', out, '--config', config, '--steps', '2', '--backend', TEST_BACKEND, '--plugin', plugin];
  const { stdout } = await runCommand(['train', data, ...args]);
  const named = expect.stringMatching(/ --plugin ['"].*my router\.mjs['"]$/);
  expect(stdout.split('Next:\n')[1].trimEnd().split('\n')).toEqual([named, named]);
});

test.each([
  [undefined, /missing.mjs is not a file/],
  ['export const x = 1;', /default export of the plugin .*mjs is/],
  ['export default (', /plugin .*mjs cannot be loaded/],
  ['export default () => { throw new Error("oops"); };', /plugin .*mjs has failed.*: oops/],
  ['export default ({ registerRouter }) => registerRouter("entropy", () => ({}));', /"entropy" is taken/],
  ['export default ({ registerRouter }) => registerRouter({});', /needs a name/],
])('the plugin %j is refused', async (source, message) => {
  const file = source === undefined ? 'missing.mjs' : scratch.file('plugin.mjs', source);
  const { status, stderr } = await info('entropy', '--plugin', file);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/may be a bug/);
});
