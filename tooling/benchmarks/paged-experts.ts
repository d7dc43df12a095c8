// Decoding with the experts on disk, for a router that knows its routes ahead and one that does not. Needs GNU dd, and 4 GB of disk.
//   tsx tooling/benchmarks/paged-experts.ts
// The memory limit keeps the experts out of the process. Dropping the model's files from the system's cache before every patch
// stands for a machine that has no room to cache them either.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useNative } from '@entropy-moe/backend-native';
import { BltModel, presetConfig, Session } from '@entropy-moe/blt-model';
import { loadModel, saveModel } from '@entropy-moe/blt-model/node';
import { encode, median } from '@entropy-moe/core';

const [PATCH, PATCHES, MEMORY_LIMIT] = [4, 30, 600e6];
const SHAPE = {
  global: { layers: 12, width: 1024, heads: 8, ffnWidth: 2816 },
  patching: { rule: 'stride', stride: PATCH },
};
const CONTENDERS = [
  { name: 'entropy', router: 'entropy', prefetches: true },
  { name: 'entropy, without fetching ahead', router: 'entropy', prefetches: false },
  { name: 'hidden', router: 'hidden', prefetches: true },
];

function evict(folder: string): void {
  for (const name of readdirSync(folder))
    execFileSync('dd', [`if=${join(folder, name)}`, 'iflag=nocache', 'count=0', 'status=none']);
}

await useNative();
const scratch = mkdtempSync(join(tmpdir(), 'entropy-moe-paged-'));
try {
  for (const router of new Set(CONTENDERS.map((contender) => contender.router))) {
    const model = BltModel.create(presetConfig('small', { ...SHAPE, 'moe.router': router }));
    await saveModel(model, join(scratch, router), { dtype: 'bfloat16' });
    model.dispose();
  }
  const running = [];
  for (const { name, router, prefetches } of CONTENDERS) {
    const folder = join(scratch, router);
    const model = await loadModel(folder, { memoryLimit: MEMORY_LIMIT });
    const paged = model.parameters.list().filter(({ routed, readRows }) => routed && readRows);
    if (paged.length === 0) throw new Error('The experts are in memory');
    if (!prefetches) for (const { stack } of paged) Object.assign(stack ?? {}, { prefetch() {} });
    running.push({ name, folder, session: new Session(model), cold: [] as number[], warm: [] as number[] });
  }
  const ids = encode('Routes that are known ahead let the disk work while the layers do. '.repeat(PATCHES));
  for (const cache of ['cold', 'warm'] as const) {
    for (let at = 0; at < PATCH * PATCHES; at += PATCH) {
      for (const one of running) {
        if (cache === 'cold') evict(one.folder);
        const began = performance.now();
        for (let t = at; t < at + PATCH; t++) await one.session.next(ids.subarray(t, t + 1));
        one[cache].push(performance.now() - began);
      }
      // The warm rounds begin with every expert in the cache.
      if (cache === 'cold' && at + PATCH === PATCH * PATCHES)
        for (const { folder } of running) execFileSync('cat', readdirSync(folder), { cwd: folder, stdio: 'ignore' });
    }
  }
  for (const { name, cold, warm } of running) {
    const [first, second] = [cold, warm].map((times) => ((1000 * PATCH) / median(times)).toFixed(1));
    console.log(`${name}: ${first} bytes/s with a cold cache, ${second} with a warm one`);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
