import { once } from 'node:events';
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '@entropy-moe/core';
import { FolderLock, holdsLock } from '@entropy-moe/tensor-files/node';
import { expect, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';

// File modes do not stop the superuser, so a refusal is made up.
vi.mock('node:fs', async (original) => {
  const real = await original<typeof import('node:fs')>();
  return { ...real, writeFileSync: vi.fn(real.writeFileSync) };
});

const { folder } = scratchFiles();

test('a lock beats again and again while the main thread is blocked', async () => {
  const path = folder({});
  const lock = await FolderLock.acquire(path);
  const file = join(path, readdirSync(path)[0]);
  const blocker = new Int32Array(new SharedArrayBuffer(4));
  for (let beat = 0; beat < 2; beat++) {
    utimesSync(file, 0, 0);
    for (let waits = 0; waits < 1200 && statSync(file).mtimeMs === 0; waits++) Atomics.wait(blocker, 0, 0, 50);
    expect(statSync(file).mtimeMs).toBeGreaterThan(0);
  }
  lock.release();
});

test('a lock is held by the thread that took it, and by no other of its process', async () => {
  const [own, other] = [folder({}), folder({})];
  const lock = await FolderLock.acquire(own);
  const worker = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
    import(workerData.entry).then(({ FolderLock }) => FolderLock.acquire(workerData.other)).then(() => parentPort.postMessage(''));`,
    { eval: true, workerData: { other, entry: new URL('../dist/node.js', import.meta.url).href } },
  );
  await once(worker, 'message');
  expect([holdsLock(own), holdsLock(other)]).toEqual([true, false]);
  await expect(FolderLock.acquire(other)).rejects.toThrow(/is in use/);
  lock.release();
  await worker.terminate();
});

test.each([
  ['EACCES', /permission is denied \(EACCES\)\. Allow writing/],
  ['EROFS', /the disk is read-only \(EROFS\)\. Choose another/],
])('a folder that answers %s is named, and one that was made for the lock goes again', async (code, message) => {
  const parent = folder({});
  vi.mocked(writeFileSync).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code, syscall: 'open' });
  });
  const error = await FolderLock.acquire(join(parent, 'a/b')).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`Cannot write to ${join(parent, 'a/b')}: `);
  expect(error.message).toMatch(message);
  expect(readdirSync(parent)).toEqual([]);
});
