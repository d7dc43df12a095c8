// Refusals of the commands that read or write folders, in this process.
import { cpSync, existsSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { createProgram } from '@entropy-moe/cli';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';

const { folder } = scratchFiles();
const fixture = (name: string) => join(ROOT, 'fixtures', name);
const data = fixture('checkpoint-v1/text.txt');

const run = (...args: string[]) => createProgram().parseAsync(args, { from: 'user' });

test('train does not replace its --config file', async () => {
  const out = folder({ 'config.json': '{"rate": 0.01}' });
  const link = join(folder({}), 'settings.json');
  symlinkSync(join(out, 'config.json'), link);
  await expect(run('train', data, '--out', out, '--config', link, '--overwrite')).rejects.toThrow(
    `would replace its own input, the --config file ${link}`,
  );
  expect(readFileSync(link, 'utf8')).toBe('{"rate": 0.01}');
});

test('compare does not replace its inputs, nor start from an untrained model', async () => {
  const out = folder({ 'results.json': '{}', 'dense/metrics.jsonl': '{"text":"a"}' });
  const link = join(folder({}), 'link');
  symlinkSync(out, link);
  for (const args of [
    [data, '--config', join(link, 'results.json')],
    [data, '--init', join(link, 'dense')],
    [data, '--val', join(link, 'dense/*.jsonl')],
    [join(link, 'results.json')],
  ]) {
    await expect(run('compare', ...args, '--out', out)).rejects.toThrow(/would replace its own input/);
  }
  const fresh = join(folder({}), 'new');
  await expect(run('compare', data, '--init', fixture('model-v3-untrained'), '--out', fresh)).rejects.toThrow(
    /holds no trained model/,
  );
  expect(existsSync(fresh)).toBe(false);
});

test('info refuses weights that are cut short', async () => {
  const model = folder({});
  cpSync(fixture('model-v1'), model, { recursive: true });
  truncateSync(join(model, 'model.safetensors'), 50_000);
  await expect(run('info', model)).rejects.toThrow(/model\.safetensors: tensor .* cut short at 50000/);
});

test.each([
  [fixture('checkpoint-v2-untrained'), /^warning: .* cannot be used yet/],
  [folder({ 'config.json': readFileSync(fixture('model-v1/config.json')) }), /^warning: .* has no weights/],
])('info describes a folder that is no model, with a warning: %#', async (model, warning) => {
  const [out, errors] = (['log', 'error'] as const).map((name) => vi.spyOn(console, name).mockReturnValue());
  onTestFinished(() => void vi.restoreAllMocks());
  await run('info', model);
  expect(out.mock.calls).toEqual([[expect.stringContaining('entropy router')]]);
  expect(errors.mock.calls).toEqual([[expect.stringMatching(warning)]]);
});
