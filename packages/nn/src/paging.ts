// Weights that may be on disk or in other processes. A look-up then reads just the slices that it needs, and renumbers its ids to match.
import { type Tensor, tf, weightTensor } from '@entropy-moe/tensor/lean';
import type { Parameter } from './parameters.js';

function fetched({ readRows, stack, shape }: Parameter, slices: Int32Array): Tensor {
  const own = shape.with(0, slices.length);
  return stack ? weightTensor(stack.read(slices), own) : tf.tensor(readRows?.(slices) ?? [], own, 'float32');
}

const distinct = (ids: ArrayLike<number>): Int32Array => Int32Array.from(new Set(Array.from(ids))).sort();

/** @internal A table, and the ids at which it holds these rows. Call it inside a `tidy`. */
export function pageTable(table: Parameter, rows: Int32Array): [Tensor, Int32Array] {
  if (table.atHand) return [table.atHand.rows, rows.map(table.atHand.placeOf)];
  return table.readRows ? [fetched(table, rows), rows.map((_, i) => i)] : [table.value, rows];
}

/**
 * @internal Stacks, and the int32 ids at which they hold the `chosen` slices. Call it inside a `tidy`. Stacks on disk need a
 * backend that can be read synchronously.
 */
export function pageStacks(stacks: Parameter[], chosen: Tensor): [Tensor[], Tensor] {
  if (!stacks[0].readRows) return [stacks.map(({ value }) => value), chosen];
  const ids = chosen.dataSync();
  const used = distinct(ids);
  const slots = Int32Array.from(ids, (id) => used.indexOf(id));
  return [stacks.map((stack) => fetched(stack, used)), tf.tensor(slots, chosen.shape, 'int32')];
}

/** @internal Tells the disk which slices `pageStacks` will ask for. Returns how many values those are: 0 for stacks in memory. */
export function prefetchStacks(stacks: Parameter[], chosen: Tensor): number {
  if (!stacks[0].stack) return 0;
  const used = distinct(chosen.dataSync());
  for (const { stack } of stacks) stack?.prefetch(used);
  return stacks.reduce((sum, { size, shape }) => sum + (used.length * size) / shape[0], 0);
}
