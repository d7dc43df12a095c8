import { execFileSync } from 'node:child_process';
import { peakMemoryBytes } from '@entropy-moe/core/node';
import { expect, test } from 'vitest';

test("peak memory counts a process's own bytes and not its parent's", () => {
  const ballast = Buffer.alloc(300e6, 1);
  const module = JSON.stringify(new URL('../src/node.ts', import.meta.url));
  const script = `console.log((await import(${module})).peakMemoryBytes())`;
  const child = Number(execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '--eval', script]));
  expect(peakMemoryBytes()).toBeGreaterThan(ballast.length);
  expect(child).toBeGreaterThan(10e6);
  expect(child).toBeLessThan(ballast.length);
});
