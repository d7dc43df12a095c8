// What a save or a conversion may do to the folder that it writes.
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  exportModel,
  loadModel,
  pruneFiles,
  saveModel,
  upcycleFiles,
  writeSafetensors,
} from '@entropy-moe/blt-model/node';
import { FolderLock } from '@entropy-moe/trainer/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';
import { ROOT } from '../../../tooling/workspace.js';
import { digestsIn, filesIn, oracleInMetaLayout } from './stored.js';

const { folder } = scratchFiles();
const RUN = join(ROOT, 'fixtures/checkpoint-v1');
const [dense, sparse] = [folder({}), folder({})];
const overwrite = true;

beforeAll(async () => {
  await useTestBackend();
  await saveModel(await microModel({ 'moe.router': 'dense' }), dense);
  await saveModel(await microModel(), sparse);
});

function linkTo(target: string): string {
  const link = join(folder({}), 'link');
  symlinkSync(target, link, 'junction');
  return link;
}

describe.each([
  ['exportModel', exportModel, dense],
  ['upcycleFiles', upcycleFiles, dense],
  ['pruneFiles', pruneFiles, sparse],
])('%s', (_, convert, model) => {
  test('does not replace its input through a link', async () => {
    const [own, ofLinks] = [folder(filesIn(model)), folder({})];
    for (const name of readdirSync(own)) symlinkSync(join(own, name), join(ofLinks, name));
    for (const [from, to] of [
      [linkTo(own), own],
      [own, linkTo(own)],
      [ofLinks, own],
    ]) {
      await expect(convert(from, to, { overwrite })).rejects.toThrow(/would lose the original/);
    }
    await expect(convert(own, own, { overwrite, dtype: 'int8' })).rejects.toThrow(/would lose the original/);
    expect(digestsIn(own)).toEqual(digestsIn(model));
  });

  test("leaves a live run's folder alone, and takes a finished run's checkpoint with its model", async () => {
    const run = folder(filesIn(RUN));
    const lock = await FolderLock.acquire(run);
    await expect(convert(model, run, { overwrite })).rejects.toThrow(`is in use by process ${process.pid}`);
    lock.release();
    expect(digestsIn(run)).toEqual(digestsIn(RUN));
    await convert(model, run, { overwrite });
    expect(readdirSync(run)).toEqual(readdirSync(RUN).filter((name) => name !== 'checkpoint.safetensors'));
  });
});

test("a conversion does not replace its input's entropy model, nor a run in place", async () => {
  const { main, entropy } = oracleInMetaLayout();
  const [entropyModel, run] = [folder(entropy), folder(filesIn(RUN))];
  await expect(exportModel(folder(main), entropyModel, { entropyModel, overwrite })).rejects.toThrow(
    /lose the original/,
  );
  await expect(pruneFiles(run, run, { overwrite })).rejects.toThrow(/lose the original/);
});

test("a save removes a run's checkpoint only when asked, and never a file of that name that is not a run's", async () => {
  const model = await loadModel(dense);
  const [run, own] = [folder(filesIn(join(ROOT, 'fixtures/checkpoint-v2'))), folder({})];
  await expect(saveModel(model, run)).rejects.toThrow(/already holds a model in training/);
  await writeSafetensors(join(own, 'checkpoint.safetensors'), model.parameters.list());
  for (const path of [run, own]) await saveModel(model, path, { overwrite });
  expect([run, own].map((path) => existsSync(join(path, 'checkpoint.safetensors')))).toEqual([false, true]);
});

test.runIf(process.platform === 'linux')('a place that takes no folder or file is named', async () => {
  await expect(exportModel(dense, '/proc/x/y')).rejects.toThrow(/^Cannot make the folder \/proc\/x: /);
  await expect(exportModel(dense, '/proc')).rejects.toThrow(/^Cannot write to \/proc: /);
});
