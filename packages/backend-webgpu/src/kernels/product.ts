// The tiled matrix product behind `linear` and `experts`. Transposes, column ranges, gathers and scatters are all
// ways of addressing its operands, so none of them makes a copy.
import type { Tensor } from '@entropy-moe/tensor';
import { empty, perGroup, perThread, widthOf } from '../shader.js';
import { sumRows } from './arrays.js';

/** A workgroup computes TILE × TILE results, 4 × 4 per thread, and takes DEPTH terms of each sum at a time. */
const TILE = 32;
const DEPTH = 16;
/** Up to this many rows, as in generation, a tile would be mostly padding. */
const FEW_ROWS = 4;

/** Cell (row, column) is at `offset + row · rowStep + column · columnStep`. */
export interface View {
  data: Tensor;
  offset: number;
  rowStep: number;
  columnStep: number;
  /** In expert products, slot s uses row floor(s / share). */
  share: number;
}

/** A matrix, or a stack of them, from `firstColumn` on. */
export const view = (data: Tensor, firstColumn = 0, share = 1): View => ({
  data,
  offset: firstColumn,
  rowStep: widthOf(data),
  columnStep: 1,
  share,
});

export const transposed = (matrix: View): View => ({
  ...matrix,
  rowStep: matrix.columnStep,
  columnStep: matrix.rowStep,
});

/** Slots grouped by expert: `experts + 1` group starts, then the slots of each group in rising order. */
export interface Groups {
  plan: Tensor;
  experts: number;
}

/** c [m, n] = a [m, k] · b [k, n], plus `baseScale` times the base, plus the old c if `accumulate` is set. */
export interface Product {
  a: View;
  b: View;
  c: View;
  m: number;
  n: number;
  k: number;
  base?: Tensor;
  baseScale?: number;
  accumulate?: boolean;
}

const fields = {
  reads: { a: 'f32', b: 'f32', base: 'f32', plan: 'i32' },
  writes: { c: 'f32' },
  params: {
    m: 'i32',
    n: 'i32',
    k: 'i32',
    parts: 'i32',
    aOffset: 'i32',
    aRow: 'i32',
    aColumn: 'i32',
    aShare: 'i32',
    bOffset: 'i32',
    bRow: 'i32',
    bColumn: 'i32',
    bShare: 'i32',
    cOffset: 'i32',
    cRow: 'i32',
    baseScale: 'f32',
    accumulate: 'i32',
  },
} as const;

const STORE = `
  fn store(at: i32, product: f32) {
    var value = product;
    if (p.baseScale != 0.0) { value += p.baseScale * base[at]; }
    if (p.accumulate != 0) { value += c[at]; }
    c[at] = value;
  }`;

/** How one kind of product finds its work. */
interface Layout {
  /** From `band`, the number of the row tile, sets the ranges of m and k and may move the operands' starts. */
  locate: string;
  /** The slot at position `at` of the m axis and of the k axis. */
  mSlot: string;
  kSlot: string;
}

const SLOT = 'plan[p.parts + 1 + at]';
const STACKED_RESULTS = `
  let bands = (p.m + TILE - 1) / TILE;
  let part = band / bands;
  mFrom = band % bands * TILE;
  cAt += part * p.m * p.n;`;

function tiled(name: string, { locate, mSlot, kSlot }: Layout): typeof fewRows {
  return perGroup({
    name,
    ...fields,
    helpers: `
      const TILE = ${TILE};
      const DEPTH = ${DEPTH};
      // Each vector holds four neighbouring rows of a, or columns of b, at one k.
      var<workgroup> aTile: array<vec4f, DEPTH * 8>;
      var<workgroup> bTile: array<vec4f, DEPTH * 8>;
      fn mSlot(at: i32) -> i32 { return ${mSlot}; }
      fn kSlot(at: i32) -> i32 { return ${kSlot}; }
      ${STORE}
      fn storeFour(at: i32, column: i32, sums: vec4f) {
        for (var j = 0; j < min(4, p.n - column); j++) { store(at + column + j, sums[j]); }
      }`,
    body: `
      let across = (p.n + TILE - 1) / TILE;
      var band = i / across;
      var mFrom = 0; var mTo = p.m; var kFrom = 0; var kTo = p.k; var bAt = p.bOffset; var cAt = p.cOffset;
      ${locate}
      let nFrom = i % across * TILE;
      let low = lane % 8;
      let high = lane / 8;

      // Neighbouring lanes load along whichever axis is contiguous. Edges repeat the last row; it is never stored.
      let aLoad = select(vec2i(low, high), vec2i(high, low), p.aColumn == 1);
      let bLoad = select(vec2i(low, high), vec2i(high, low), p.bRow == 1);
      let rows = min(mFrom + 4 * aLoad.x + vec4i(0, 1, 2, 3), vec4i(mTo - 1));
      let slots = vec4i(mSlot(rows.x), mSlot(rows.y), mSlot(rows.z), mSlot(rows.w));
      let aStarts = p.aOffset + ${mSlot === SLOT ? 'slots / p.aShare' : 'slots'} * p.aRow;
      let bStarts = bAt + min(nFrom + 4 * bLoad.x + vec4i(0, 1, 2, 3), vec4i(p.n - 1)) * p.bColumn;

      var sums = mat4x4f();
      for (var start = kFrom; start < kTo; start += DEPTH) {
        let depth = min(DEPTH, kTo - start);
        for (var d = aLoad.y; d < depth; d += 8) {
          let at = aStarts + kSlot(start + d)${kSlot === SLOT ? ' / p.aShare' : ''} * p.aColumn;
          aTile[d * 8 + aLoad.x] = vec4f(a[at.x], a[at.y], a[at.z], a[at.w]);
        }
        for (var d = bLoad.y; d < depth; d += 8) {
          let at = bStarts + kSlot(start + d)${kSlot === SLOT ? ' / p.bShare' : ''} * p.bRow;
          bTile[d * 8 + bLoad.x] = vec4f(b[at.x], b[at.y], b[at.z], b[at.w]);
        }
        workgroupBarrier();
        for (var d = 0; d < depth; d++) {
          let left = aTile[d * 8 + high];
          let right = bTile[d * 8 + low];
          sums += mat4x4f(left.x * right, left.y * right, left.z * right, left.w * right);
        }
        workgroupBarrier();
      }
      let row = mFrom + 4 * high;
      for (var j = 0; j < min(4, mTo - row); j++) {
        storeFour(cAt + mSlot(row + j) * p.cRow, nFrom + 4 * low, sums[j]);
      }`,
  });
}

/** One thread per result. With `parts` experts, row m is the m-th slot of the plan. */
const fewRows = perThread({
  name: 'productOfFewRows',
  ...fields,
  helpers: STORE,
  body: `
    var row = i / p.n;
    let column = i % p.n;
    var bAt = p.bOffset + column * p.bColumn;
    if (p.parts > 1) {
      for (var expert = 1; plan[expert] <= row; expert++) { bAt += p.k * p.n; }
      row = plan[p.parts + 1 + row];
    }
    let aAt = p.aOffset + row / p.aShare * p.aRow;
    var sum = 0.0;
    for (var d = 0; d < p.k; d++) { sum += a[aAt + d * p.aColumn] * b[bAt + d * p.bRow]; }
    store(p.cOffset + row * p.cRow + column, sum);`,
});

const dense = tiled('product', {
  locate: `${STACKED_RESULTS}
    let length = (p.k + p.parts - 1) / p.parts;
    kFrom = part * length;
    kTo = min(p.k, kFrom + length);`,
  mSlot: 'at',
  kSlot: 'at',
});

const rowsByExpert = tiled('expertProduct', {
  locate: `
    var expert = 0;
    for (; expert < p.parts; expert++) {
      let bands = (plan[expert + 1] - plan[expert] + TILE - 1) / TILE;
      if (band < bands) { break; }
      band -= bands;
    }
    if (expert == p.parts) { return; }
    mFrom = plan[expert] + band * TILE;
    mTo = plan[expert + 1];
    bAt += expert * p.k * p.n;`,
  mSlot: SLOT,
  kSlot: 'at',
});

const sumsByExpert = tiled('expertGradient', {
  locate: `${STACKED_RESULTS}
    kFrom = plan[part];
    kTo = plan[part + 1];`,
  mSlot: 'at',
  kSlot: SLOT,
});

const tiles = (length: number): number => Math.ceil(length / TILE);

function valuesOf(product: Product, parts: number, plan?: Tensor): Parameters<typeof fewRows>[1] {
  const { a, b, c, m, n, k, base, baseScale = 0, accumulate } = product;
  return {
    ...{ a: a.data, aOffset: a.offset, aRow: a.rowStep, aColumn: a.columnStep, aShare: a.share },
    ...{ b: b.data, bOffset: b.offset, bRow: b.rowStep, bColumn: b.columnStep, bShare: b.share },
    ...{ c: c.data, cOffset: c.offset, cRow: c.rowStep, base, baseScale, accumulate: accumulate ? 1 : 0 },
    ...{ m, n, k, parts, plan },
  };
}

/** With `groups`, the rows of a and c are slots, and each is multiplied by its own expert's matrix in the stack b. */
export function multiply(product: Product, groups?: Groups): void {
  const { m, n } = product;
  const values = valuesOf(product, groups?.experts ?? 1, groups?.plan);
  if (m <= FEW_ROWS) fewRows(m * n, values);
  // The host does not know the group sizes. Each group ends in at most one partial tile; spare workgroups return.
  else if (groups) rowsByExpert((Math.floor(m / TILE) + Math.min(m, groups.experts)) * tiles(n), values);
  else dense(tiles(m) * tiles(n), values);
}

/** dyᵀ·x over `rows` rows, as a tensor of `shape`: [O, I], or [E, O, I] with each expert summing its own slots. */
export function weightGradient(dy: View, x: View, rows: number, shape: number[], groups?: Groups): Tensor {
  const [m, n] = shape.slice(-2);
  const perPart = tiles(m) * tiles(n);
  // A small matrix has too few tiles to fill a GPU, so its long sums are cut into parts.
  const parts = groups?.experts ?? Math.max(1, Math.min(Math.floor(rows / 256), Math.floor(512 / perPart)));
  const cut = !groups && parts > 1;
  const result = empty(cut ? [parts, m, n] : shape);
  const values = valuesOf({ a: transposed(dy), b: x, c: view(result), m, n, k: rows }, parts, groups?.plan);
  (groups ? sumsByExpert : dense)(parts * perPart, values);
  return cut ? sumRows(result) : result;
}
