// Held-out text stays out of training, and the user hears of it where it does not.
import { linkSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { FolderLock, heldOutDocuments, previewTraining, type TrainOptions, train } from '@entropy-moe/trainer/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const newOut = () => join(scratch.folder({}), 'run');
const preview = (options: Partial<TrainOptions>) => previewTraining({ out: newOut(), ...options });
const asRecords = (texts: string[]) => texts.map((text) => `${JSON.stringify({ text })}\n`).join('');

const [training, heldOut] = [madeUpText(6000), madeUpText(1000, 1)];
const folder = scratch.folder({ 'train.txt': training, 'valid.txt': heldOut });
const [trainFile, validFile] = ['train.txt', 'valid.txt'].map((name) => join(folder, name));
const [symbolic, hard] = [symlinkSync, linkSync].map((link) => {
  const path = join(scratch.folder({}), 'link.txt');
  link(validFile, path);
  return path;
});

test.each([
  ['a folder', folder, validFile],
  ['a pattern', join(folder, '*.txt'), relative('.', validFile)],
  ['a list of files', [trainFile, validFile], `${folder}/./valid.txt`],
  ['a list of files, by a pattern', [validFile, trainFile], join(folder, 'v*.txt')],
  ['a folder, by a symbolic link', folder, symbolic],
  ['a list of files, by a hard link', [trainFile, validFile], hard],
])('the --val file is left out of %s', async (_, data, val) => {
  expect(await preview({ data, val })).toMatchObject({
    data: { bytes: Buffer.byteLength(training), documents: 1 },
    notes: [expect.stringMatching(/^Left out .*valid.txt, which is held out/)],
    warnings: [],
  });
});

test('a run on the folder is the run on the training file, and resumes', async () => {
  const options = { val: validFile, steps: 5, overrides: MICRO_RUN, sampleBytes: 0 };
  const plain = await train({ ...options, data: trainFile, out: newOut() });
  const { out } = await train({ ...options, data: folder, out: newOut() });
  expect(weightsOf(out)).toBe(weightsOf(plain.out));
  expect((await train({ ...options, data: folder, out, resume: true })).bitsPerByte).toBe(plain.bitsPerByte);
});

test('a run that began with its --val file in the data resumes on that text, with a warning', async () => {
  const options = { data: folder, steps: 5, overrides: MICRO_RUN, sampleBytes: 0, out: newOut() };
  const before = await train({ ...options, val: scratch.file('copy.txt', heldOut) });
  const after = await train({ ...options, val: validFile, resume: true });
  expect(after.bitsPerByte).toBe(before.bitsPerByte);
  expect(after.warnings).toContainEqual(expect.stringContaining('of the held-out text also occurs'));
});

const sentences = training.split('\n').slice(0, -1);
const others = heldOut.split('\n').slice(0, 15);

test.each([
  ['the same file', { data: trainFile, val: trainFile }, /About 100%/],
  ['the same folder', { data: folder, val: folder }, /About 100%/],
  [
    'a part of a long document',
    { data: trainFile, val: scratch.file('v.txt', training.slice(999, 3000)) },
    /About 9\d%|100%/,
  ],
  ['the last tenth', { data: scratch.file('twice.txt', training + training) }, /About 100%/],
  [
    'short documents',
    {
      data: scratch.file('a.jsonl', asRecords(sentences)),
      val: scratch.file('b.jsonl', asRecords([...others, ...sentences.slice(40, 45)])),
    },
    /About 2\d%/,
  ],
])('held-out text that is also trained on gets a warning: %s', async (_, options, share) => {
  const { warnings } = await preview(options);
  expect(warnings).toContainEqual(expect.stringMatching(share));
  expect(warnings).toContainEqual(expect.stringContaining('of the held-out text also occurs in the training data'));
});

test.each([
  [['train.txt', 'test.txt'], 'test.txt'],
  [['wiki.train.raw', 'wiki.valid.raw'], 'wiki.valid.raw'],
  [['train/0.txt', 'test/0.txt'], join('test', '0.txt')],
  [['a.txt', 'dev.txt'], 'dev.txt'],
  [['a.txt', 'the-test-of-time.txt'], undefined],
  [['train.ts', 'train.test.ts'], undefined],
])('training on %j names a split that looks held out', async (names, suspect) => {
  const data = scratch.folder(Object.fromEntries(names.map((name, seed) => [name, madeUpText(3000, seed)])));
  const { warnings } = await preview({ data });
  expect(warnings).toEqual(suspect ? [expect.stringContaining(`${suspect} is being trained on`)] : []);
});

test("the reader's notes come from the cache too", async () => {
  const data = scratch.folder({ 'a.txt': training, 'b.bin': new Uint8Array(500).map((_, i) => i % 7) });
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
  onTestFinished(() => clock.mockRestore());
  for (const fromCache of [false, true]) {
    const events = [];
    const onProgress = (event) => events.push(event);
    await train({ data, out: newOut(), steps: 1, overrides: MICRO_RUN, sampleBytes: 0, onProgress });
    expect(events.some(({ type }) => type === 'reading')).toBe(!fromCache);
    expect(events.find(({ type }) => type === 'start').notes).toEqual([expect.stringContaining('b.bin')]);
  }
});

test.each([
  ['train', (options) => train(options)],
  ['previewTraining', (options) => previewTraining(options)],
  ['heldOutDocuments', (options) => heldOutDocuments(options).next()],
  ['FolderLock.acquire', ({ vall }) => FolderLock.acquire(folder, { vall })],
])('%s refuses an unknown option', async (name, call) => {
  await expect(call({ data: trainFile, out: newOut(), vall: validFile })).rejects.toThrow(
    `${name}: unknown option "vall"`,
  );
});
