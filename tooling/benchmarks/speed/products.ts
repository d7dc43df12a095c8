// Single matrix products, beside PyTorch's. The backward ones have no public call of their own, so this goes to the addon.

import { presetConfig } from '@entropy-moe/blt-model';
import { Random } from '@entropy-moe/core';
import { type Precision, tf, weightTensor } from '@entropy-moe/tensor';
import { trainingConfig } from '@entropy-moe/trainer';
import { buildAddon } from '../../../packages/backend-native/src/build.js';
import { loadAddon } from '../../../packages/backend-native/src/load.js';
import { chooseSimd } from '../../../packages/backend-native/src/simd.js';
import { addon } from '../../../packages/kernel-glue/src/backend.js';
import { registerAddon } from '../../../packages/kernel-glue/src/index.js';
import { floats, rounds, toTensor } from '../../../packages/kernel-glue/src/operands.js';
import { flags, inTurn, printTable, python, SIZES, secondsOf, show } from './harness.js';

interface Product {
  m: number;
  k: number;
  n: number;
  transposeA: boolean;
  transposeB: boolean;
}

function productSeconds({ m, k, n, transposeA, transposeB }: Product, precision: Precision): number {
  const random = new Random('product');
  const [a, b] = [m, n].map((side) =>
    weightTensor({ dtype: 'float32', values: random.truncatedNormals(side * k, 1) }, [side, k]),
  );
  const args = [m, n, k, 1, 1, Number(transposeA), Number(transposeB), floats(a), floats(b), rounds({ precision })];
  const seconds = secondsOf(() => toTensor(addon.matMul(...args), [m, n]).dispose());
  a.dispose();
  b.dispose();
  return seconds;
}

/** The build of the glue keeps its addon to itself, so the source gets a backend of its own. */
export async function products(): Promise<void> {
  const before = tf.getBackend();
  registerAddon('products', loadAddon(await buildAddon(chooseSimd())), { instructionSet: 'native' });
  await tf.setBackend('products');
  addon.setThreads(Number(flags.threads));
  await printProducts().finally(() => tf.setBackend(before));
}

async function printProducts(): Promise<void> {
  // Rows, inputs and outputs of the local feed-forward, the global attention and one expert, at each size.
  const layers = SIZES.flatMap((size) => {
    const { encoder, global } = presetConfig(size);
    const { rows, rowLength } = trainingConfig(size);
    const patches = Math.round((rows * rowLength) / 4.5);
    return [
      [rows * rowLength, encoder.width, encoder.ffnWidth],
      [patches, global.width, global.width],
      [Math.round(patches / 4), global.width, global.ffnWidth / 2],
    ];
  });
  const all = layers.flatMap(([rows, inputs, outputs]): Product[] => [
    { m: rows, k: inputs, n: outputs, transposeA: false, transposeB: true },
    { m: rows, k: outputs, n: inputs, transposeA: false, transposeB: false },
    { m: outputs, k: rows, n: inputs, transposeA: true, transposeB: false },
  ]);
  for (const precision of ['float32', 'bfloat16'] as const) {
    const { native, torch } = await inTurn({
      native: () => Object.fromEntries(all.map((product) => productSeconds(product, precision)).entries()),
      torch: () => Object.fromEntries(python<number[]>('matmul.py', JSON.stringify(all), precision).entries()),
    });
    const ratios = all.map((_, i) => torch[i] / native[i]);
    const cell = (i: number): string =>
      `${show(ratios[i], 2)} (${show((2e-9 * all[i].m * all[i].k * all[i].n) / native[i])})`;
    const geometricMean = (column: number): string => {
      const logs = layers.map((_, i) => Math.log(ratios[3 * i + column]));
      return show(Math.exp(logs.reduce((a, b) => a + b) / logs.length), 2);
    };
    printTable(
      [`${precision} over PyTorch's (our GFLOP/s)`, 'x·Wᵀ', 'dy·W', 'dyᵀ·x'],
      [
        ...layers.map((shape, i) => [shape.join(' × '), cell(3 * i), cell(3 * i + 1), cell(3 * i + 2)]),
        ['Geometric mean', ...[0, 1, 2].map(geometricMean)],
      ],
    );
  }
}
