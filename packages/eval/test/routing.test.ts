import { upcycle } from '@entropy-moe/blt-model';
import { analyzeRouting, bitsPerByte, entropyPartition, RoutingRecorder } from '@entropy-moe/eval';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, describe, expect, it } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());

describe('analyzeRouting', () => {
  const layer = {
    chosen: [0, 1, 1, 0, 2, 1, 2, 3],
    weights: [0.5, 0.5, 0.5, 0.5, 0.7, 0.3, 0.6, 0.4],
    bytes: [12, 14, 3, 1, 0, 0],
  };
  const trace = { experts: 6, topK: 2, lengths: [8, 4, 2, 1], entropies: [1, 2, 3, 4], layers: [layer] };

  it('gives the figures of a worked example', () => {
    const analysis = analyzeRouting(trace);
    const shares = [2 / 8, 3 / 8, 2 / 8, 1 / 8];
    expect(analysis).toMatchObject({ activeExperts: 4, top2Mass: 5 / 8, splitPairs: 0.25, medianEntropy: 2.5 });
    expect(analysis.effectiveExperts).toBeCloseTo(1 / shares.reduce((product, p) => product * p ** p, 1), 12);
    // scipy.spatial.distance.jensenshannon([.5, .5, 0, 0], [0, .25, .5, .25], base=2) ** 2
    expect(analysis.entropyJsd).toBeCloseTo(0.6556390622295666, 12);
    expect(analysis.lengthCorrelation).toBeCloseTo(-1, 12);
    expect(analysis.weightGap).toBeCloseTo(0.15, 12);
    expect(analysis.identityError).toBeLessThan(1e-15);
    const { ranked } = analysis.layers[0];
    expect(ranked.map((use) => use.meanEntropy)).toEqual([1.5, 2, 3.5, 4, null, null]);
    expect(ranked.map((use) => use.rateShift)).toEqual([-1, -0.5, 1, 0.5, 0, 0]);
    expect(ranked[0].byteMass).toBe(0.4);
  });

  it('notices a byte load that does not fit the routes', () => {
    const countsPatches = { ...layer, bytes: [2, 3, 2, 1, 0, 0] };
    expect(analyzeRouting({ ...trace, layers: [layer, countsPatches] }).identityError).toBeCloseTo(0.15, 12);
  });

  it('stays finite when entropy never varies, and refuses an empty trace', () => {
    expect(analyzeRouting({ ...trace, entropies: [2, 2, 2, 2] })).toMatchObject({
      entropyJsd: 0,
      lengthCorrelation: null,
    });
    expect(() => analyzeRouting({ ...trace, layers: [] })).toThrow(/no routes/);
  });
});

describe('on a model', () => {
  async function traceOf(model) {
    const recorder = new RoutingRecorder(model);
    const tensors = tf.memory().numTensors;
    await bitsPerByte(model, [SAMPLE_TEXT], { batchBytes: 25, onBatch: (_, step) => recorder.add(step) });
    expect(tf.memory().numTensors).toBe(tensors);
    return recorder.trace;
  }

  it('partitions the entropy axis as the router really chooses', async () => {
    const model = await microModel();
    const [trace, partition] = [await traceOf(model), await entropyPartition(model)];
    expect(trace.entropies.length).toBeGreaterThan(10);
    for (const [n, { chosen }] of trace.layers.entries()) {
      const predicted = trace.entropies.map((h) => partition[n].find(({ from, to }) => from <= h && h < to).experts);
      expect(predicted).toEqual(trace.entropies.map((_, i) => chosen.slice(2 * i, 2 * i + 2).sort()));
    }
    expect(analyzeRouting(trace).entropyJsd).toBeGreaterThan(0);
    expect(analyzeRouting(trace).identityError).toBeLessThan(1e-12);
  });

  it('finds upcycled experts still paired, and no partition for other routers', async () => {
    const dense = await microModel({ 'moe.router': 'dense' });
    const hidden = await upcycle(dense, { router: 'hidden' });
    expect(analyzeRouting(await traceOf(hidden))).toMatchObject({ splitPairs: 0, weightGap: 0 });
    expect([await entropyPartition(dense), await entropyPartition(hidden)]).toEqual([null, null]);
  });
});
