// Muon on all matrices at once, whatever their shapes. They lie end to end in one array, each with its shorter side as
// rows, so that a Newton-Schulz step is three dispatches for the whole model.
import { type MuonKernel, type MuonSettings, type MuonSlot, muonBlock, NEWTON_SCHULZ, tf } from '@entropy-moe/tensor';
import { perJob } from '../device/jobs.js';
import { activeBackend, empty, perGroup, REDUCTIONS } from '../device/shader.js';
import { own } from './arrays.js';
import { TILE_MEMORY, tiledProduct, tiles } from './product.js';

/** Values of one matrix that a workgroup takes. */
const SPAN = 2048;
/** Matrices go together until they hold this many values, which bounds the memory for the iteration. */
const MOST_VALUES = 2 ** 24;

/**
 * A job is a slot, which holds one matrix or a stack. `notes` has two numbers for each workgroup (the squares of its
 * direction, and whether it saw a gradient), and from `p.means` on the new means.
 */
const SLOT_PARAMS = {
  rows: 'i32',
  columns: 'i32',
  down: 'i32',
  across: 'i32',
  start: 'i32',
  firstSpan: 'i32',
} as const;
const eachValue = (statements: string): string => `
  let size = p.rows$ * p.columns$;
  let spans = (size + ${SPAN - 1}) / ${SPAN};
  let matrix = group / spans;
  let part = matrix % (p.down$ * p.across$);
  let block = vec2i(p.down$ * p.rows$, p.across$ * p.columns$);
  for (var n = group % spans * ${SPAN} + lane; n < min(size, (group % spans + 1) * ${SPAN}); n += LANES) {
    let at = matrix * size + n;
    let row = part / p.across$ * p.rows$ + n / p.columns$;
    let column = part % p.across$ * p.columns$ + n % p.columns$;
    let packed = p.start$ + (matrix - part) * size + select(row * block.y + column, column * block.x + row, block.x > block.y);
    ${statements}
  }`;

const gather = perJob({
  name: 'muonDirections',
  ...{ reads: {}, writes: { x: 'f32', notes: 'f32' }, params: { momentum: 'f32', share: 'f32', means: 'i32' } },
  each: { reads: { gradient: 'f32', mean: 'f32' }, writes: {}, params: { ...SLOT_PARAMS, dense: 'f32' } },
  helpers: REDUCTIONS,
  body: `
    var squares = 0.0;
    var used = p.dense$;
    ${eachValue(`
      let fresh = p.share * gradient$[at];
      let moved = p.momentum * mean$[at] + fresh;
      let direction = p.momentum * moved + fresh;
      notes[p.means + p.start$ + at] = moved;
      x[packed] = direction;
      squares += direction * direction;
      if (gradient$[at] != 0.0) { used = 1.0; }`)}
    squares = groupSum(lane, squares);
    used = groupMax(lane, used);
    if (lane == 0) {
      notes[2 * (p.firstSpan$ + group)] = squares;
      notes[2 * (p.firstSpan$ + group) + 1] = used;
    }`,
});

const scatter = perJob({
  name: 'muonUpdate',
  ...{ reads: { x: 'f32', notes: 'f32' }, writes: {}, params: { means: 'i32' } },
  each: {
    reads: {},
    writes: { value: 'f32', mean: 'f32' },
    params: { ...SLOT_PARAMS, decay: 'f32', rate: 'f32', turn: 'i32', turns: 'i32' },
  },
  helpers: REDUCTIONS,
  body: `
    let each = (p.rows$ * p.columns$ + ${SPAN - 1}) / ${SPAN};
    var used = 0.0;
    for (var n = lane; n < each; n += LANES) { used += notes[2 * (p.firstSpan$ + group / each * each + n) + 1]; }
    if (groupSum(lane, used) > 0.0) {
      ${eachValue(`
        if (matrix / (p.down$ * p.across$) % p.turns$ == p.turn$) { value$[at] = p.decay$ * value$[at] - p.rate$ * x[packed]; }
        mean$[at] = notes[p.means + p.start$ + at];`)}
    }`,
});

/** The columns of the table that describes the matrices, a joined block being one. The last four count workgroups. */
const COLUMNS = ['SHORT', 'LONG', 'START', 'SQUARE_START', 'SPANS', 'FIRST_SPAN', 'FIRST_TILE', 'FIRST_SQUARE_TILE'];

const MATRICES = `
  ${COLUMNS.map((name, column) => `const ${name} = ${column};`).join(' ')}
  fn cell(matrix: i32, column: i32) -> i32 { return table[matrix * ${COLUMNS.length} + column]; }
  // The matrix that a workgroup belongs to.
  fn find(group: i32, column: i32) -> i32 {
    var low = 0;
    var high = p.matrices - 1;
    while (low < high) {
      let middle = (low + high + 1) / 2;
      if (cell(middle, column) <= group) { low = middle; } else { high = middle - 1; }
    }
    return low;
  }`;

const normalize = perGroup({
  name: 'muonNormalize',
  reads: { table: 'i32', notes: 'f32' },
  writes: { x: 'f32' },
  params: { matrices: 'i32' },
  helpers: `${REDUCTIONS} ${MATRICES}`,
  body: `
    let matrix = find(i, FIRST_SPAN);
    let size = cell(matrix, SHORT) * cell(matrix, LONG);
    let first = cell(matrix, FIRST_SPAN);
    var squares = 0.0;
    for (var n = lane; n < cell(matrix, SPANS); n += LANES) { squares += notes[2 * (first + n)]; }
    let scale = 1.0 / sqrt(groupSum(lane, squares) + 1e-30 * f32(size));
    for (var n = (i - first) * ${SPAN} + lane; n < min(size, (i - first + 1) * ${SPAN}); n += LANES) {
      x[cell(matrix, START) + n] *= scale;
    }`,
});

type Stage = ReturnType<
  typeof perGroup<Record<'table', 'i32'> & Record<'a' | 'b', 'f32'>, { c: 'f32' }, { matrices: 'i32' }>
>;

/** A product for every matrix. `columns` and `depth` name sides of the matrix. */
function stage(name: string, columns: string, depth: string, product: Parameters<typeof tiledProduct>[1]): Stage {
  const first = columns === 'SHORT' ? 'FIRST_SQUARE_TILE' : 'FIRST_TILE';
  return perGroup({
    name,
    reads: { table: 'i32', a: 'f32', b: 'f32' },
    writes: { c: 'f32' },
    params: { matrices: 'i32' },
    helpers: `${TILE_MEMORY} ${MATRICES}
      // Where the matrix and its square begin, each with the length of a row.
      var<private> wideAt: vec2i;
      var<private> squareAt: vec2i;
      fn wide(row: i32, column: i32) -> i32 { return wideAt.x + row * wideAt.y + column; }
      fn square(row: i32, column: i32) -> i32 { return squareAt.x + row * squareAt.y + column; }
      ${tiledProduct('product', product)}`,
    body: `
      let matrix = find(i, ${first});
      wideAt = vec2i(cell(matrix, START), cell(matrix, LONG));
      squareAt = vec2i(cell(matrix, SQUARE_START), cell(matrix, SHORT));
      let tile = i - cell(matrix, ${first});
      let across = tiles(cell(matrix, ${columns}));
      let rows = vec2i(tile / across * TILE, cell(matrix, SHORT));
      product(lane, rows, vec2i(tile % across * TILE, cell(matrix, ${columns})), vec2i(0, cell(matrix, ${depth})));`,
  });
}

const [A, B, C] = NEWTON_SCHULZ.coefficients;

const gramOf = stage('muonGram', 'SHORT', 'LONG', {
  a: { value: 'a[wide(at, k)]', alongK: 'true' },
  b: { value: 'b[wide(at, k)]', alongK: 'true' },
  store: 'c[square(row, column)] = sum;',
});

const polynomialOf = stage('muonPolynomial', 'SHORT', 'SHORT', {
  a: { value: 'a[square(at, k)]', alongK: 'true' },
  b: { value: 'b[square(k, at)]', alongK: 'false' },
  store: `c[square(row, column)] = ${B} * a[square(row, column)] + ${C} * sum;`,
});

const advance = stage('muonStep', 'LONG', 'SHORT', {
  a: { value: 'a[square(at, k)]', alongK: 'true' },
  b: { value: 'b[wide(k, at)]', alongK: 'false' },
  store: `c[wide(row, column)] = ${A} * b[wide(row, column)] + sum;`,
});

function updateTogether(slots: MuonSlot[], { momentum, gradientScale }: MuonSettings): void {
  const described: number[] = [];
  let [size, squareSize, spans, wideTiles, squareTiles] = [0, 0, 0, 0, 0];
  const jobs = slots.map(({ value, gradient, mean, learningRate, weightDecay, sparse, join, turn }) => {
    const [rows, columns] = value.shape.slice(-2);
    const [down, across] = muonBlock({ join });
    const [short, long] = [down * rows, across * columns].sort((a, b) => a - b);
    const ownSpans = down * across * Math.ceil((rows * columns) / SPAN);
    const tallness = Math.max(1, (down * rows) / (across * columns));
    const [start, firstSpan] = [size, spans];
    for (; size < start + value.size; size += short * long) {
      described.push(short, long, size, squareSize, ownSpans, spans, wideTiles, squareTiles);
      squareSize += short * short;
      spans += ownSpans;
      wideTiles += tiles(short) * tiles(long);
      squareTiles += tiles(short) ** 2;
    }
    return {
      ...{ value: own(value), mean: own(mean), gradient, dense: Number(!sparse) },
      ...{ rows, columns, down, across, start, firstSpan, groups: spans - firstSpan },
      ...{ decay: 1 - learningRate * weightDecay, rate: learningRate * Math.sqrt(tallness) },
      ...{ turn: turn?.number ?? 0, turns: turn?.of ?? 1 },
    };
  });
  const matrices = { table: Int32Array.from(described), matrices: described.length / COLUMNS.length };
  const means = 2 * spans;
  let [x, next] = [empty([size]), empty([size])];
  const [notes, gram, polynomial] = [empty([means + size]), empty([squareSize]), empty([squareSize])];
  gather(jobs, { x, notes, means, momentum, share: (1 - momentum) * gradientScale });
  normalize(spans, { ...matrices, notes, x });
  for (let step = 0; step < NEWTON_SCHULZ.steps; step++) {
    gramOf(squareTiles, { ...matrices, a: x, b: x, c: gram });
    polynomialOf(squareTiles, { ...matrices, a: gram, b: gram, c: polynomial });
    advance(wideTiles, { ...matrices, a: polynomial, b: x, c: next });
    [x, next] = [next, x];
  }
  scatter(jobs, { x, notes, means });
}

export const muon: MuonKernel = (slots, settings) => {
  const most = Math.min(MOST_VALUES, activeBackend().limits.bufferBytes / 8);
  for (const left = [...slots]; left.length > 0; ) {
    let [count, size] = [1, left[0].value.size];
    for (; count < left.length && size + left[count].value.size <= most; count++) size += left[count].value.size;
    tf.tidy(() => updateTogether(left.splice(0, count), settings));
  }
};
