// Seeded random calls of every fused op, on odd shapes. `scale` multiplies the upper bounds of the sizes.
import { Random } from '@entropy-moe/core';
import * as ops from '@entropy-moe/tensor';
import { type Tensor, tf } from '@entropy-moe/tensor';

export interface OpCase {
  /** The float inputs, as host data so that each backend makes its own tensors. */
  inputs: { values: Float32Array; shape: number[] }[];
  run(inputs: Tensor[]): Tensor;
  /** Set for ops without a gradient. */
  constant?: boolean;
}

class Draw extends Random {
  constructor(
    name: string,
    seed: number,
    private readonly scale: number,
  ) {
    super(name, seed);
  }
  between = (low: number, high: number): number => low + this.integer(high - low + 1);
  size = (high: number): number => this.between(1, Math.max(1, Math.round(high * this.scale)));
  coin = (): boolean => this.uniform() < 0.5;
  ints = (count: number, bound: number): Int32Array => Int32Array.from({ length: count }, () => this.integer(bound));
  /** Products with a `matrix` keep their scale. */
  matrix = (...shape: number[]): OpCase['inputs'][0] => this.floats(shape, shape[shape.length - 1] ** -0.5);
  floats = (shape: number[], std = 1): OpCase['inputs'][0] => ({
    values: this.truncatedNormals(tf.util.sizeFromShape(shape), std),
    shape,
  });
  maybe = (shape: number[]): OpCase['inputs'] => (this.coin() ? [this.floats(shape)] : []);

  heads(rows: number): ops.HeadAttrs & { width: number } {
    const kvHeads = this.between(1, 2);
    const heads = kvHeads * this.between(1, 2);
    const headSize = 2 * this.size(12);
    const angles = Array.from({ length: (rows * headSize) / 2 }, () => this.uniform() * 6);
    const rotation = Float32Array.from(angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]));
    return { heads, kvHeads, rotation, width: (heads + 2 * kvHeads) * headSize };
  }

  /** Random documents, and maybe a window. */
  firstKey(rows: number): Int32Array {
    const window = this.coin() ? this.size(20) : rows;
    let start = 0;
    return Int32Array.from({ length: rows }, (_, row) => {
      if (this.uniform() < 2 / rows) start = row;
      return Math.max(start, row - window + 1);
    });
  }

  /** Some patches are empty, and a few are long. */
  offsets(): Int32Array {
    const offsets = [0, 1];
    for (let i = this.size(12); i > 0; i--) offsets.push(offsets[offsets.length - 1] + this.integer(i % 7 ? 6 : 40));
    return Int32Array.from(offsets);
  }

  /** K distinct experts per row. The last expert gets no rows unless all are needed. */
  chosen(rows: number, experts: number, k: number): () => Tensor {
    const pool = Array.from({ length: Math.max(k, experts - 1) }, (_, expert) => expert);
    const ids = Array.from({ length: rows }, () => this.shuffle(pool).slice(0, k));
    return () => tf.tensor(ids, [rows, k], 'int32');
  }
}

type CaseName = ops.OpName | 'attendCaches';

const makers: Record<CaseName, (draw: Draw) => OpCase> = {
  linear(draw) {
    const [rows, width] = [draw.size(40), draw.size(40)];
    const outputs = Array.from({ length: draw.between(1, 4) }, () => draw.size(30));
    const residual = draw.maybe([rows, outputs.reduce((a, b) => a + b)]);
    const scale = draw.between(1, 2);
    return {
      inputs: [draw.floats([rows, width]), ...outputs.map((size) => draw.matrix(size, width)), ...residual],
      run: ([x, ...rest]) => ops.linear(x, rest.slice(0, outputs.length), rest[outputs.length], scale),
    };
  },
  rmsNorm(draw) {
    const width = draw.size(50) + 1;
    return {
      inputs: [draw.floats([draw.size(40), width]), draw.floats([width])],
      run: ([x, weight]) => ops.rmsNorm(x, weight, 1e-5),
    };
  },
  swiglu: (draw) => ({ inputs: [draw.floats([draw.size(40), 2 * draw.size(40)], 3)], run: ([x]) => ops.swiglu(x) }),
  feedForward(draw) {
    const [rows, d, f] = [draw.size(40), draw.size(24), draw.size(40)];
    return {
      inputs: [
        draw.floats([rows, d]),
        draw.matrix(f, d),
        draw.matrix(f, d),
        draw.matrix(d, f),
        ...draw.maybe([rows, d]),
      ],
      run: ([x, gate, up, down, residual]) => ops.feedForward(x, { gate, up, down }, residual),
    };
  },
  attention(draw) {
    const rows = draw.size(50);
    const { width, ...heads } = draw.heads(rows);
    const firstKey = draw.firstKey(rows);
    return { inputs: [draw.floats([rows, width])], run: ([qkv]) => ops.attention(qkv, { ...heads, firstKey }) };
  },
  extendCache(draw) {
    const [rows, past] = [draw.size(6), draw.size(30)];
    const { width, ...heads } = draw.heads(rows);
    const drop = draw.integer(past + 1);
    const inputs = [
      draw.floats([rows, width]),
      ...draw.maybe([past, (2 * heads.kvHeads * heads.rotation.length) / rows]),
    ];
    return {
      inputs,
      constant: true,
      run: ([qkv, cache]) => {
        // Two branches from one cache must not disturb each other.
        const trunk = ops.extendCache(qkv, cache, { ...heads, drop: cache ? drop : 0 });
        const branches = [qkv, tf.neg(qkv)].map((next) => ops.extendCache(next, trunk, { ...heads, drop: 1 }));
        return tf.concat([trunk, ...branches], 0);
      },
    };
  },
  cachedAttention(draw) {
    const [rows, past] = [draw.coin() ? 1 : draw.size(30), draw.size(40) - 1];
    const { width, ...heads } = draw.heads(rows);
    const firstKey = draw.firstKey(past + rows).slice(past);
    return {
      inputs: [
        draw.floats([rows, width]),
        draw.floats([past + rows, (2 * heads.kvHeads * heads.rotation.length) / rows]),
      ],
      constant: true,
      run: ([qkv, cache]) => ops.cachedAttention(qkv, cache, { ...heads, firstKey }),
    };
  },
  stepAttention(draw) {
    const rows = draw.between(1, 5);
    const { width, ...heads } = draw.heads(rows);
    const cache = (): OpCase['inputs'][0] =>
      draw.floats([draw.size(40), (2 * heads.kvHeads * heads.rotation.length) / rows]);
    return {
      inputs: [draw.floats([rows, width]), ...Array.from({ length: rows }, cache)],
      constant: true,
      run: ([qkv, ...caches]) => ops.stepAttention(qkv, caches, heads),
    };
  },
  attendCaches(draw) {
    const counts = Int32Array.from({ length: draw.between(1, 4) }, () => (draw.coin() ? 1 : draw.size(12)));
    const rows = tf.util.sum([...counts]);
    const { width, ...heads } = draw.heads(rows);
    const cache = draw.floats([draw.size(40), (2 * heads.kvHeads * heads.rotation.length) / rows]);
    // The first sequence may have no past, and the others are forks of one.
    const starts = draw.coin();
    const keeps = counts.map((_, i) => (i === 0 && starts ? 0 : draw.integer(cache.shape[0] + 1)));
    const firstKey = Int32Array.from([...keeps].flatMap((keep, i) => [...draw.firstKey(keep + counts[i]).slice(keep)]));
    return {
      inputs: [draw.floats([rows, width]), cache],
      constant: true,
      run([qkv, given]) {
        const first = { ...heads, rotation: heads.rotation.subarray(0, heads.rotation.length / rows), drop: 0 };
        const past = ops.extendCache(ops.rowsOf(qkv, 0, 1), given, first);
        const pasts = Array.from(counts, (_, i) => (i === 0 && starts ? undefined : past));
        return tf.concat(
          ops.attendCaches(qkv, pasts, { ...heads, counts, keeps, firstKey }).map((x) => tf.reshape(x, [-1])),
        );
      },
    };
  },
  branchAttention(draw) {
    const [rows, past] = [draw.size(8), draw.size(90)];
    const { width, ...heads } = draw.heads(rows);
    const drop = draw.integer(past + 1);
    return {
      inputs: [draw.floats([rows, width]), draw.floats([past, (2 * heads.kvHeads * heads.rotation.length) / rows])],
      constant: true,
      run: ([qkv, cache]) => ops.branchAttention(qkv, cache, { ...heads, drop }),
    };
  },
  topK(draw) {
    const [rows, experts] = [draw.size(40), draw.between(1, 19)];
    const k = draw.between(1, Math.min(experts, 4));
    const values = Float32Array.from(draw.ints(rows * experts, 5), (value) => value - 2); // many ties
    return { inputs: [{ values, shape: [rows, experts] }], constant: true, run: ([logits]) => ops.topK(logits, k) };
  },
  mixtureWeights(draw) {
    const [rows, experts] = [draw.size(40), draw.between(3, 9)];
    const chosen = draw.chosen(rows, experts, draw.between(1, 3));
    return { inputs: [draw.floats([rows, experts], 2)], run: ([logits]) => ops.mixtureWeights(logits, chosen()) };
  },
  experts(draw) {
    const [rows, d, f, e, k] = [draw.size(30), draw.size(20), draw.size(24), draw.between(3, 9), draw.between(1, 3)];
    const chosen = draw.chosen(rows, e, k);
    const stacks = [draw.matrix(e, f, d), draw.matrix(e, f, d), draw.matrix(e, d, f)];
    return {
      inputs: [draw.floats([rows, d]), draw.floats([rows, k]), ...stacks, ...draw.maybe([rows, d])],
      run: ([x, weights, gate, up, down, residual]) => ops.experts(x, weights, chosen(), { gate, up, down }, residual),
    };
  },
  balancePenalty(draw) {
    const rows = draw.size(40);
    const lengths = draw.ints(rows, 9).fill(1, 0, 1);
    const total = lengths.reduce((a, b) => a + b);
    const shares = Float32Array.from(lengths, (length) => length / total);
    return { inputs: [draw.floats([rows, draw.between(2, 19)], 2)], run: ([x]) => ops.balancePenalty(x, shares) };
  },
  patchMax(draw) {
    const offsets = draw.offsets();
    const x = draw.floats([offsets[offsets.length - 1], draw.size(30)]);
    return { inputs: [x], run: ([bytes]) => ops.patchMax(bytes, offsets) };
  },
  poolAttention(draw) {
    const [offsets, heads, k] = [draw.offsets(), draw.between(1, 3), draw.between(1, 3)];
    const width = heads * draw.size(14);
    return {
      inputs: [draw.floats([(offsets.length - 1) * k, width]), draw.floats([offsets[offsets.length - 1], 2 * width])],
      run: ([q, kv]) => ops.poolAttention(q, kv, { offsets, heads, k }),
    };
  },
  spreadAttention(draw) {
    const [rows, patches, heads, k] = [draw.size(40), draw.size(12), draw.between(1, 3), draw.between(1, 3)];
    const width = heads * draw.size(14);
    const reads = draw.ints(rows, patches).sort();
    return {
      inputs: [draw.floats([rows, width]), draw.floats([patches * k, 2 * width])],
      run: ([q, kv]) => ops.spreadAttention(q, kv, { reads, heads, k }),
    };
  },
  embeddingSum(draw) {
    const [rows, vocabulary, width, perRow] = [draw.size(30), draw.size(60), draw.size(30), draw.between(1, 4)];
    const ids = draw.ints(rows * perRow, vocabulary);
    return {
      inputs: [draw.floats([vocabulary, width]), ...draw.maybe([rows, width])],
      run: ([table, base]) => ops.embeddingSum(table, ids, perRow, base),
    };
  },
  crossEntropy(draw) {
    const [rows, vocabulary] = [draw.size(30), draw.coin() ? 260 : draw.size(9) + 1];
    const targets = draw.ints(rows, vocabulary);
    return { inputs: [draw.floats([rows, vocabulary], 3)], run: ([x]) => ops.crossEntropy(x, targets, 1 / rows) };
  },
  targetLogProbs(draw) {
    const [rows, vocabulary] = [draw.size(30), draw.size(90)];
    const targets = draw.ints(rows, vocabulary);
    return {
      inputs: [draw.floats([rows, vocabulary], 9)],
      constant: true,
      run: ([x]) => ops.targetLogProbs(x, targets),
    };
  },
  softmaxEntropy: (draw) => ({
    inputs: [draw.floats([draw.size(30), draw.size(90)], draw.coin() ? 1 : 40)],
    constant: true,
    run: ([logits]) => ops.softmaxEntropy(logits),
  }),
};

export const OP_NAMES = Object.keys(makers) as CaseName[];

export function opCase(name: CaseName, seed: number, scale = 1): OpCase {
  return makers[name](new Draw(name, seed, scale));
}

/** Fixed random weights that turn an op's output into a scalar loss. */
export const probe = (output: Tensor): Tensor =>
  tf.sum(tf.mul(output, tf.tensor(new Random('probe').truncatedNormals(output.size, 1), output.shape)));

/** The output of a case on the active backend, then the gradient of `probe` for each input. */
export async function evaluateCase({
  inputs,
  run,
  constant,
}: OpCase): Promise<{ shape: number[]; values: number[] }[]> {
  const results = tf.tidy(() => {
    const tensors = inputs.map(({ values, shape }) => tf.tensor(values, shape));
    const gradients = constant ? [] : ops.valueAndGradients(() => probe(run(tensors)), tensors).gradients;
    return [run(tensors), ...gradients];
  });
  const read = await Promise.all(results.map(async (x) => ({ shape: x.shape, values: Array.from(await x.data()) })));
  tf.dispose(results);
  return read;
}
