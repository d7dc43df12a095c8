// How a run's files become its data: targets, the reader's warnings, the cache, and runs that an earlier version began.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { useTrainingCache } from '../../../tooling/testing/training.js';
import type { OpenOptions } from '../src/node/corpus/run-data.js';
import { Corpora, type DataOptions } from '../src/node/corpus/split.js';

const scratch = scratchFiles();
useTrainingCache(scratch);

async function open(options: DataOptions, resumed?: OpenOptions): Promise<Corpora> {
  const corpora = await Corpora.open(options, resumed);
  corpora.close();
  return corpora;
}

/** Files that have only just been written are never taken from the cache. */
function letFilesSettle(): void {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 10_000);
  onTestFinished(() => clock.mockRestore());
}

test('the data and the held-out data each have their targets', async () => {
  const root = scratch.folder({
    'train.en': 'one\ntwo\n',
    'train.de': 'eins\nzwei\n',
    'dev.en': 'six\n',
    'dev.de': 'sechs\n',
  });
  const [val, targets, valTargets] = ['dev.en', 'train.de', 'dev.de'].map((name) => join(root, name));
  expect(await open({ data: root, val, read: { targets, valTargets } })).toMatchObject({
    data: { facts: { documents: 2, turns: 4, bytes: 14 } },
    val: { facts: { documents: 1, turns: 2, bytes: 8 } },
  });
  const data = join(root, 'train.en');
  const records = scratch.file('a.jsonl', '{"prompt":"six","completion":"sechs"}');
  expect((await open({ data, val: records, read: { targets } })).val?.facts.bytes).toBe(8);
  await expect(open({ data, val, read: { targets } })).rejects.toThrow(/Give its targets with --val-targets/);
  await expect(open({ data, read: { targets, valTargets } })).rejects.toThrow(/Give --val too/);
});

test('changed targets are read again', async () => {
  letFilesSettle();
  const options = { data: scratch.file('a.txt', 'one\n'), read: { targets: scratch.file('b.txt', 'un\n') } };
  expect((await open(options)).data.facts.bytes).toBe(5);
  writeFileSync(options.read.targets, 'eins\n');
  expect((await open(options)).data.facts.bytes).toBe(7);
});

test("the reader's warnings come from the cache too", async () => {
  letFilesSettle();
  const data = scratch.file('a.csv', 'text,label\nfine,happy\n');
  for (const _ of ['read', 'cached']) {
    expect((await open({ data })).warnings).toEqual([expect.stringContaining('--completion-field label')]);
  }
});

test('when every record is skipped, the error says why', async () => {
  const data = scratch.file('a.jsonl', '{"prompt":"q","completion":"a","label":false}');
  await expect(open({ data })).rejects.toThrow(/skipped 1 record whose "label" is false/);
});

test('a run that version 0.1 began goes on with the examples that it had, and says so', async () => {
  const data = scratch.file('a.jsonl', '{"prompt":"q","completion":12.50}');
  const plain = scratch.file('b.jsonl', '{"prompt":"q","completion":"12.5"}');
  const { digest } = (await open({ data: plain })).data.facts;
  const warnings = [expect.stringContaining('began with an earlier version')];
  expect(await open({ data }, { resumed: digest })).toMatchObject({ data: { facts: { digest } }, warnings });
  expect(await open({ data: plain, val: data }, { resumed: digest, resumedVal: digest })).toMatchObject({
    val: { facts: { digest } },
    warnings,
  });
  expect((await open({ data: plain }, { resumed: digest })).warnings).toEqual([]);
  const changed = scratch.file('c.jsonl', '{"prompt":"q","completion":13.50}');
  expect(await open({ data: changed }, { resumed: digest })).toMatchObject({
    data: { facts: { bytes: 6 } },
    warnings: [],
  });
});
