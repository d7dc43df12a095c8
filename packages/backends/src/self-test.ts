import { Random } from '@entropy-moe/core';
import * as ops from '@entropy-moe/tensor';
import { type Tensor, tf } from '@entropy-moe/tensor';

const [BYTES, WIDTH, HEADS, EXPERTS, VOCABULARY] = [11, 8, 2, 4, 13];
const STACK = [EXPERTS, WIDTH, WIDTH];
const SHAPES = [
  [VOCABULARY, WIDTH],
  [WIDTH],
  [3 * WIDTH, WIDTH],
  [2 * WIDTH, WIDTH],
  [EXPERTS, WIDTH],
  STACK,
  STACK,
  STACK,
];

/** How near a backend's loss and gradients came to the expected ones. */
export interface SelfTest {
  passed: boolean;
  /** The largest relative error found, or null if a result was not a number. */
  error: number | null;
  tolerance: number;
}

/** The loss of a one-layer model in which bytes become patches, meet their experts and turn back into bytes. */
function lossOf([table, norm, qkv, kv, router, gate, up, down]: Tensor[]): Tensor {
  const ids = Int32Array.from({ length: BYTES + 1 }, (_, i) => 1 + ((i * 5) % (VOCABULARY - 1)));
  const rotation = Float32Array.from({ length: (BYTES * WIDTH) / HEADS }, (_, i) =>
    i % 2 ? Math.sin(i - 1) : Math.cos(i),
  );
  const offsets = Int32Array.of(0, 1, 5, 7, BYTES);
  const reads = Int32Array.of(0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1);

  const embedded = ops.rmsNorm(ops.embeddingSum(table, ids.slice(0, -1)), norm, 1e-5);
  const attrs = { heads: HEADS, kvHeads: HEADS, rotation, firstKey: new Int32Array(BYTES) };
  const bytes = ops.attention(ops.linear(embedded, qkv), attrs);
  const patches = ops.poolAttention(ops.patchMax(bytes, offsets), ops.linear(bytes, kv), {
    offsets,
    heads: HEADS,
    k: 1,
  });
  const logits = ops.linear(patches, router);
  const chosen = ops.topK(logits, 2);
  const mixed = ops.experts(patches, ops.mixtureWeights(logits, chosen), chosen, { gate, up, down }, patches);
  const decoded = ops.spreadAttention(bytes, ops.linear(mixed, kv), { reads, heads: HEADS, k: 2 });
  return ops.crossEntropy(ops.linear(decoded, table), ids.slice(1));
}

/** On the active backend: the loss, then the gradient of each weight. */
async function evaluate(weights: Float32Array[]): Promise<Float32Array[]> {
  const sources = weights.map((values, i) => tf.tensor(values.slice(), SHAPES[i]));
  const { value, gradients } = ops.valueAndGradients(() => lossOf(sources), sources);
  const results = await Promise.all(
    [value, ...gradients].map(async (tensor) => Float32Array.from(await tensor.data())),
  );
  tf.dispose([value, ...gradients, ...sources]);
  return results;
}

export function relativeError(actual: Float32Array | number[], expected: Float32Array | number[]): number {
  return Math.max(...expected.map((value, i) => Math.abs(value - actual[i]))) / Math.max(...expected.map(Math.abs));
}

/** How far the slope of the loss along the gradient is from the gradient's length. */
async function slopeError(weights: Float32Array[], gradients: Float32Array[]): Promise<number> {
  const step = 2e-3;
  const length = Math.hypot(...gradients.map((values) => Math.hypot(...values)));
  const lossAt = async (distance: number): Promise<number> => {
    const moved = weights.map((values, i) => values.map((value, j) => value + (distance * gradients[i][j]) / length));
    return (await evaluate(moved))[0][0];
  };
  return Math.abs(((await lossAt(step)) - (await lossAt(-step))) / (2 * step) / length - 1);
}

/**
 * Holds the active backend's loss and gradients to those of `cpu`, and `cpu` itself to a finite difference.
 * Leaves `cpu` active.
 */
export async function selfTest(): Promise<SelfTest> {
  const random = new Random('self-test');
  const weights = SHAPES.map((shape) => random.truncatedNormals(tf.util.sizeFromShape(shape), 0.5));
  const actual = await evaluate(weights);
  const verdict = (error: number, tolerance: number): SelfTest => ({
    passed: error < tolerance,
    error: Number.isFinite(error) ? error : null,
    tolerance,
  });
  if (tf.getBackend() === 'cpu') return verdict(await slopeError(weights, actual.slice(1)), 1e-2);
  await ops.useCpu();
  const expected = await evaluate(weights);
  return verdict(Math.max(...expected.map((values, i) => relativeError(actual[i], values))), 1e-4);
}
