import type { Bfloat16Support, Precision, ProductAttrs } from './kernels/contracts.js';
import { activeKernels } from './kernels/dispatch.js';

let current: Precision = 'float32';

export const currentPrecision = (): Precision => current;

/**
 * Sets the precision of `linear`, `feedForward`, `experts` and `attention` while `compute` runs, which must not be asynchronous.
 * Their gradients get the same precision, whenever they are computed.
 */
export function withPrecision<T>(precision: Precision, compute: () => T): T {
  const outer = current;
  current = precision;
  try {
    return compute();
  } finally {
    current = outer;
  }
}

let rowwise = false;

export const productAttrs = (): ProductAttrs => ({ precision: current, rowwise });

/**
 * @internal While `compute` runs, which must not be asynchronous, a row's products do not depend on the rows beside it,
 * to the last bit. On many rows that is slower.
 */
export function withRowwise<T>(wanted: boolean, compute: () => T): T {
  const outer = rowwise;
  rowwise = wanted;
  try {
    return compute();
  } finally {
    rowwise = outer;
  }
}

/** How the active backend computes bfloat16 products. With `none`, they stay float32. */
export function bfloat16Support(): Bfloat16Support {
  const { bfloat16, linear } = activeKernels();
  return bfloat16?.() ?? (linear ? 'none' : 'emulated');
}

/** The instructions that the active backend's rounding depends on, if it names any. */
export const instructionSet = (): string | undefined => activeKernels().instructionSet;
