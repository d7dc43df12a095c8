// Products with up to three weights side by side, dense or by expert: one dispatch forward, and one backward.
import { type Kernel, type OpAttrs, type Tensor, tf } from '@entropy-moe/tensor';
import { empty, LANES, perGroup, variants, widthOf } from '../device/shader.js';
import { scaled } from './arrays.js';
import { TILE, TILE_MEMORY, tiledProduct, tiles } from './product.js';
import { summed } from './sums.js';

/** For expert products. A slot is one of a row's choices, and `share` slots read each row of x. */
export interface Routing {
  /** Slots grouped by expert: `experts + 1` group starts, then the slots of each group in rising order. */
  plan: Tensor;
  experts: number;
  share: number;
}

const MOST_WEIGHTS = 3;
/** Up to this many rows, as in generation, a tile would be mostly padding. */
const FEW_ROWS = 4;
/** Then so many lanes share each sum, and read neighbouring weights. */
const LANES_PER_SUM = 16;

const weightArrays = { w0: 'f32', w1: 'f32', w2: 'f32', plan: 'i32' } as const;
/** y is [m, n] and x has k columns. The first two weights end at the columns `end0` and `end1` of y. */
const sizes = { m: 'i32', n: 'i32', k: 'i32', end0: 'i32', end1: 'i32', experts: 'i32', share: 'i32' } as const;

const addressing = (routed: boolean): string => `
  var<private> expert: i32;
  fn slot(at: i32) -> i32 { return ${routed ? 'plan[p.experts + 1 + at]' : 'at'}; }
  fn input(at: i32, k: i32) -> f32 { return x[${routed ? 'slot(at) / p.share' : 'at'} * p.k + k]; }
  fn weight(column: i32, k: i32) -> f32 {
    if (column < p.end0) { return w0[(expert * p.end0 + column) * p.k + k]; }
    if (column < p.end1) { return w1[(expert * (p.end1 - p.end0) + column - p.end0) * p.k + k]; }
    return w2[(expert * (p.n - p.end1) + column - p.end1) * p.k + k];
  }`;

/** Sets `rows` from `band`, the number of a row tile. Each expert's slots end in at most one partial tile. */
const findRows = (routed: boolean): string =>
  routed
    ? `
      var owner = 0;
      for (; owner < p.experts; owner++) {
        let bands = tiles(plan[owner + 1] - plan[owner]);
        if (band < bands) { break; }
        band -= bands;
      }
      if (owner == p.experts) { return; }
      expert = owner;
      let rows = vec2i(plan[owner] + band * TILE, plan[owner + 1]);`
    : 'let rows = vec2i(band * TILE, p.m);';

const forwardFields = {
  reads: { x: 'f32', base: 'f32', ...weightArrays },
  writes: { y: 'f32' },
  params: { ...sizes, baseScale: 'f32' },
} as const;

const STORE = `
  let to = slot(row) * p.n + column;
  y[to] = sum;
  if (p.baseScale != 0.0) { y[to] = sum + p.baseScale * base[to]; }`;

const manyRows = variants((routed: boolean) =>
  perGroup({
    name: 'linear',
    ...forwardFields,
    helpers: `${TILE_MEMORY} ${addressing(routed)}
      ${tiledProduct('product', {
        a: { value: 'input(at, k)', alongK: 'true' },
        b: { value: 'weight(at, k)', alongK: 'true' },
        store: STORE,
      })}`,
    body: `
      var band = i / tiles(p.n);
      ${findRows(routed)}
      product(lane, rows, vec2i(i % tiles(p.n) * TILE, p.n), vec2i(0, p.k));`,
  }),
);

const fewRows = variants((routed: boolean) =>
  perGroup({
    name: 'linearOfFewRows',
    ...forwardFields,
    helpers: `${addressing(routed)}
      const SHARING = ${LANES_PER_SUM};
      var<workgroup> partial: array<f32, LANES>;`,
    body: `
      // Rows vary fastest, so that workgroups which read the same weights run together.
      let row = i % p.m;
      let column = i / p.m * (LANES / SHARING) + lane / SHARING;
      ${routed ? 'while (plan[expert + 1] <= row) { expert++; }' : ''}
      var sum = 0.0;
      for (var k = lane % SHARING; k < p.k; k += SHARING) { sum += input(row, k) * weight(min(column, p.n - 1), k); }
      partial[lane] = sum;
      workgroupBarrier();
      if (lane % SHARING != 0 || column >= p.n) { return; }
      for (var other = 1; other < SHARING; other++) { sum += partial[lane + other]; }
      ${STORE}`,
  }),
);

/** The first `inputGroups` workgroups make dx. The others make the weights' gradients, by part or by expert. */
const backward = variants((routed: boolean) =>
  perGroup({
    name: 'linearGradients',
    reads: { dy: 'f32', x: 'f32', ...weightArrays },
    writes: { dx: 'f32', parts: 'f32' },
    params: { ...sizes, inputGroups: 'i32', partLength: 'i32' },
    helpers: `${TILE_MEMORY} ${addressing(routed)}
      var<private> partStart: i32;
      fn placeOf(column: i32) -> i32 {
        var own = vec2i(p.end1, p.n);
        if (column < p.end1) { own = select(vec2i(p.end0, p.end1), vec2i(0, p.end0), column < p.end0); }
        return partStart + (own.x * p.experts + expert * (own.y - own.x) + column - own.x) * p.k;
      }
      ${tiledProduct('inputGradient', {
        a: { value: 'dy[slot(at) * p.n + k]', alongK: 'true' },
        b: { value: 'weight(k, at)', alongK: 'false' },
        store: 'dx[slot(row) * p.k + column] = sum;',
      })}
      ${tiledProduct('weightGradient', {
        a: { value: 'dy[slot(k) * p.n + at]', alongK: 'false' },
        b: { value: 'input(k, at)', alongK: 'false' },
        store: 'parts[placeOf(row) + column] = sum;',
      })}`,
    body: `
      let columns = vec2i(i % tiles(p.k) * TILE, p.k);
      var band = i / tiles(p.k);
      if (i < p.inputGroups) {
        ${findRows(routed)}
        inputGradient(lane, rows, columns, vec2i(0, p.n));
        return;
      }
      band -= p.inputGroups / tiles(p.k);
      let part = band / tiles(p.n);
      ${
        routed
          ? 'expert = part; let depths = vec2i(plan[part], plan[part + 1]);'
          : 'partStart = part * p.n * p.k; let depths = min(vec2i(part, part + 1) * p.partLength, vec2i(p.m));'
      }
      weightGradient(lane, vec2i(band % tiles(p.n) * TILE, p.n), columns, depths);`,
  }),
);

const outputsOf = (weight?: Tensor): number => weight?.shape.at(-2) ?? 0;

type Operands = Record<keyof typeof sizes, number> & Record<keyof typeof weightArrays | 'x', Tensor | undefined>;

function operandsOf(x: Tensor, [w0, w1, w2]: Tensor[], routing?: Routing): Operands {
  const { plan, experts = 1, share = 1 } = routing ?? {};
  const end0 = outputsOf(w0);
  const end1 = end0 + outputsOf(w1);
  const [m, n, k] = [x.shape[0] * share, end1 + outputsOf(w2), widthOf(x)];
  return { x, w0, w1, w2, plan, experts, share, end0, end1, m, n, k };
}

/** The host does not know how many slots each expert has, so some of these may turn out spare. */
const bandsOf = (m: number, routing?: Routing): number =>
  routing ? Math.floor(m / TILE) + Math.min(m, routing.experts) : tiles(m);

/** x·Wᵀ for each weight, side by side, plus `baseScale` times the base. With routing, one row per slot. */
export function project(x: Tensor, weights: Tensor[], routing?: Routing, base?: Tensor, baseScale = 0): Tensor {
  const operands = operandsOf(x, weights, routing);
  const { m, n } = operands;
  const y = empty([m, n]);
  const values = { ...operands, y, base, baseScale };
  if (m <= FEW_ROWS) fewRows(Boolean(routing))(m * Math.ceil((n * LANES_PER_SUM) / LANES), values);
  else manyRows(Boolean(routing))(bandsOf(m, routing) * tiles(n), values);
  return y;
}

/** The gradients of `project`: that of x (with routing, one row per slot), then that of each weight or null. */
export function projectBack(
  dy: Tensor,
  x: Tensor,
  weights: Tensor[],
  { routing, frozen }: { routing?: Routing; frozen: boolean },
): [Tensor, ...(Tensor | null)[]] {
  const operands = operandsOf(x, weights, routing);
  const { m, n, k } = operands;
  const dx = empty([m, k]);
  const inputGroups = bandsOf(m, routing) * tiles(k);
  const perPart = tiles(n) * tiles(k);
  // A small matrix has too few tiles to fill a GPU, so its long sums are cut into parts.
  const count = routing ? 1 : Math.max(1, Math.min(Math.floor(m / 256), Math.floor(512 / perPart)));
  const values = { ...operands, dy, dx, inputGroups, partLength: Math.ceil(m / count) };
  const shader = backward(Boolean(routing));
  if (frozen) {
    shader(inputGroups, { ...values, parts: empty([1]) });
    return [dx, ...weights.map(() => null)];
  }
  const groups = inputGroups + (routing?.experts ?? count) * perPart;
  const shapes = weights.map(({ shape }) => shape);
  return [dx, ...summed(count, shapes, (parts) => shader(groups, { ...values, parts }))];
}

export const linear: Kernel<OpAttrs['linear']> = {
  forward([x, ...weights], { residualScale }, save) {
    const residual = residualScale === 0 ? undefined : weights.pop();
    if (weights.length > MOST_WEIGHTS) weights.push(tf.concat(weights.splice(0)));
    save?.(x, ...weights);
    return project(x, weights, undefined, residual, residualScale);
  },
  backward(dy, [x, ...weights], { residualScale }, shapes, wanted) {
    const outputs = shapes.slice(1, residualScale === 0 ? undefined : -1).map(([rows]) => rows);
    const frozen = outputs.every((_, i) => wanted?.[1 + i] === false);
    const gradients = projectBack(dy, x, weights, { frozen });
    if (outputs.length > MOST_WEIGHTS) {
      const joined = gradients.pop();
      gradients.push(...(joined ? tf.split(joined, outputs) : outputs.map(() => null)));
    }
    if (residualScale !== 0) gradients.push(residualScale === 1 ? tf.clone(dy) : scaled(dy, residualScale));
    return gradients;
  },
};
