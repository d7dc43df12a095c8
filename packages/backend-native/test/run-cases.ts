// Writes the results of all cases to a file, from a process whose environment picks the build.
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { evaluateCase } from '../../../tooling/testing/op-cases.js';
import { useNative } from '../src/index.js';
import { ALL_CASES } from './cases.js';

const { device } = await useNative({ threads: 3 });
const results: Record<string, { values: Float32Array }[]> = {};
for (const [name, call] of Object.entries(ALL_CASES)) {
  results[name] = (await evaluateCase(call)).map(({ values }) => ({ values: Float32Array.from(values) }));
}
writeFileSync(process.argv[2], serialize({ device, results }));
