import { Random } from '@entropy-moe/core';
import { analyzeRouting } from '@entropy-moe/eval';

function routing() {
  const chosen = [0, 1, 0, 1, 1, 2, 2, 3];
  const layer = { chosen, weights: chosen.map(() => 0.5), bytes: [12, 14, 3, 1, 0] };
  return analyzeRouting({ experts: 5, topK: 2, lengths: [8, 4, 2, 1], entropies: [1, 2, 3, 4], layers: [layer] });
}

/** A task on which the first `right` of 400 rows are right. */
export function taskScore(right) {
  const correct = '1'.repeat(right).padEnd(400, '0');
  return {
    rows: 400,
    acc: right / 400,
    accNorm: right / 400,
    chance: 0.25,
    truncated: 0,
    correct,
    correctNorm: correct,
  };
}

/** Results in which each arm has the given bits per byte, one for each seed, give or take 0.001. */
export function madeUpResults(levels, batches = 40) {
  const runs = Object.entries(levels).flatMap(([arm, bySeed]) =>
    bySeed.map((bitsPerByte, seed) => {
      const random = new Random(arm, seed);
      const noise = Array.from({ length: batches / 2 }, () => 0.005 * random.normal()).flatMap((x) => [x, -x]);
      return {
        arm,
        seed,
        bitsPerByte,
        batchNats: noise.map((x) => (bitsPerByte + x) * 1000 * Math.LN2),
        startBitsPerByte: 3,
        batchFingerprint: `batches ${seed}`,
        parameters: { active: 100, total: 300, routers: 16 },
        backend: 'cpu',
        curve: [1, 2].map((step) => ({ step, bitsPerByte: bitsPerByte + 1 / step })),
        cost: {
          medianStepSeconds: arm === 'dense' ? 0.1 : 0.125,
          bytesPerSecond: arm === 'dense' ? 1000 : 800,
          trainingSeconds: 1,
          trainedBytes: 1000,
          peakMemoryBytes: arm === 'dense' ? 2 ** 27 : 2 ** 28,
        },
        routing: arm === 'dense' ? null : routing(),
        partition: arm === 'entropy' ? [[{ from: 0, to: 5, experts: [0, 1] }]] : null,
        tasks: {},
      };
    }),
  );
  return {
    version: 1,
    settings: { data: 'notes.txt' },
    expertWidth: 'half',
    trainingBytes: 1e6,
    arms: Object.keys(levels),
    seeds: [...new Set(runs.map((run) => run.seed))],
    plannedRuns: runs.length,
    base: { bitsPerByte: 3, batchBytes: Array(batches).fill(1000), documents: 1, curve: [] },
    runs,
  };
}
