// A program that ends with 0 if the addon at its argument computes rightly. It is copied into each package of prebuilt
// kernels and runs in a process of its own, so it imports nothing, and a crash is only a failure.
import assert from 'node:assert/strict';
import type { Addon, Handle } from '@entropy-moe/kernel-glue';

const loaded = { exports: {} as Addon };
process.dlopen(loaded, process.argv[2]);
const addon = loaded.exports;

const values = (length: number, phase: number): Float32Array =>
  Float32Array.from({ length }, (_, i) => Math.sin(i * phase));

function expectValues(handle: Handle, length: number, expected: (index: number) => number): void {
  const actual = new Float32Array(length);
  addon.read(handle, actual);
  for (const [i, value] of actual.entries()) assert.ok(Math.abs(value - expected(i)) < 1e-3, `Value ${i} is wrong`);
}

addon.setThreads(2);
// A few rows and many take different kernels, and many are shared among the threads.
for (const rows of [3, 200]) {
  const [columns, depth] = [136, 100];
  const [a, b] = [values(rows * depth, 0.7), values(columns * depth, 1.3)];
  expectValues(addon.matMul(rows, columns, depth, 1, 1, 0, 1, a, b, 0), rows * columns, (i) => {
    const [row, column] = [Math.floor(i / columns) * depth, (i % columns) * depth];
    let sum = 0;
    for (let k = 0; k < depth; k++) sum += a[row + k] * b[column + k];
    return sum;
  });
}

const logits = values(260, 2.1);
const total = logits.reduce((sum, logit) => sum + Math.exp(logit), 0);
const entropy = logits.reduce((sum, logit) => sum - (Math.exp(logit) / total) * (logit - Math.log(total)), 0);
expectValues(addon.softmaxEntropy(1, logits.length, logits), 1, () => entropy);

// C++ exceptions must find their way out.
assert.throws(() => addon.softmaxEntropy(2, logits.length, logits), /softmaxEntropy/);
