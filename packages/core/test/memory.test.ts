import { execFileSync } from 'node:child_process';
import { availableMemory, machineMemory, peakMemoryBytes } from '@entropy-moe/core/node';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';

const { folder } = scratchFiles();

test.each([
  [
    'version 2, on a parent',
    '0::/job/step\n',
    {
      'job/memory.max': '9000\n',
      'job/memory.current': '7000\n',
      'job/memory.stat': 'anon 4000\nfile 3500\ninactive_file 1000\nactive_file 2000\n',
      'job/step/memory.max': 'max\n',
      'job/step/memory.current': '100\n',
    },
    [9000, 5000],
  ],
  [
    'version 2, where the wider limit has less left',
    '0::/job/step\n',
    { 'job/memory.max': '9000', 'job/memory.current': '8500', 'job/step/memory.high': '2000' },
    [2000, 500],
  ],
  [
    'version 1, on a parent',
    '5:cpu,cpuacct:/other\n4:memory:/job/step\n0::/\n',
    {
      'memory/job/memory.limit_in_bytes': '9000\n',
      'memory/job/memory.usage_in_bytes': '7000\n',
      'memory/job/memory.stat': 'inactive_file 1\ntotal_inactive_file 1000\ntotal_active_file 2000\n',
      'memory/job/step/memory.limit_in_bytes': '9223372036854771712\n',
      'memory/other/memory.limit_in_bytes': '10\n',
    },
    [9000, 5000],
  ],
  [
    'version 1, above a container',
    '4:memory:/docker/abc\n',
    { 'memory/memory.stat': 'hierarchical_memory_limit 9000\n', 'memory/memory.usage_in_bytes': '9500\n' },
    [9000, 0],
  ],
])('a limit on memory is seen, with what is free of it: %s', (_, membership, files, expected) => {
  const root = folder(files);
  expect([machineMemory(root, membership), availableMemory(root, membership)]).toEqual(expected);
});

test("peak memory counts a process's own bytes and not its parent's", () => {
  const ballast = Buffer.alloc(300e6, 1);
  const module = JSON.stringify(new URL('../src/node.ts', import.meta.url));
  const script = `console.log((await import(${module})).peakMemoryBytes())`;
  const child = Number(execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '--eval', script]));
  expect(peakMemoryBytes()).toBeGreaterThan(ballast.length);
  expect(child).toBeGreaterThan(10e6);
  expect(child).toBeLessThan(ballast.length);
});
