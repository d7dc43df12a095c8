// The tiled matrix product, as WGSL for other shaders to call. Transposes, weights that lie side by side, gathers and
// scatters are all ways of addressing its operands, so none of them makes a copy.

/** A workgroup computes TILE × TILE results, 4 × 4 per thread, and takes DEPTH terms of each sum at a time. */
export const TILE = 32;
const DEPTH = 16;

export const tiles = (length: number): number => Math.ceil(length / TILE);

/** Declarations that any number of `tiledProduct`s share. */
export const TILE_MEMORY = `
  const TILE = ${TILE};
  const DEPTH = ${DEPTH};
  // Each vector holds four neighbouring rows of a, or columns of b, at one k.
  var<workgroup> aTile: array<vec4f, DEPTH * 8>;
  var<workgroup> bTile: array<vec4f, DEPTH * 8>;
  fn tiles(length: i32) -> i32 { return (length + TILE - 1) / TILE; }`;

interface Operand {
  /** Its value at row or column `at` and depth `k`. */
  value: string;
  /** Whether neighbouring values of k are neighbours in memory. Neighbouring lanes load along the axis that is. */
  alongK: string;
}

const loading = (name: string, tile: string, axis: string, { alongK }: Operand): string => `
  {
    let place = select(vec2i(low, high), vec2i(high, low), ${alongK});
    // Edges repeat the last row, whose results are never stored.
    let at = min(${axis}.x + 4 * place.x + vec4i(0, 1, 2, 3), vec4i(${axis}.y - 1));
    for (var d = place.y; d < depth; d += 8) {
      let k = start + d;
      ${tile}[d * 8 + place.x] = vec4f(${name}(at.x, k), ${name}(at.y, k), ${name}(at.z, k), ${name}(at.w, k));
    }
  }`;

/**
 * Defines `name(lane, rows, columns, depths)`, which computes one tile. Each range is its start and the end of its whole
 * axis, as a vec2i. `store` puts away `sum` for `row` and `column`.
 */
export const tiledProduct = (name: string, { a, b, store }: { a: Operand; b: Operand; store: string }): string => `
  fn ${name}A(at: i32, k: i32) -> f32 { return ${a.value}; }
  fn ${name}B(at: i32, k: i32) -> f32 { return ${b.value}; }
  fn ${name}(lane: i32, rows: vec2i, columns: vec2i, depths: vec2i) {
    let low = lane % 8;
    let high = lane / 8;
    var sums = mat4x4f();
    for (var start = depths.x; start < depths.y; start += DEPTH) {
      let depth = min(DEPTH, depths.y - start);
      ${loading(`${name}A`, 'aTile', 'rows', a)}
      ${loading(`${name}B`, 'bTile', 'columns', b)}
      workgroupBarrier();
      for (var d = 0; d < depth; d++) {
        let left = aTile[d * 8 + high];
        let right = bTile[d * 8 + low];
        sums += mat4x4f(left.x * right, left.y * right, left.z * right, left.w * right);
      }
      workgroupBarrier();
    }
    let first = vec2i(rows.x + 4 * high, columns.x + 4 * low);
    for (var row = first.x; row < min(first.x + 4, rows.y); row++) {
      for (var column = first.y; column < min(first.y + 4, columns.y); column++) {
        let sum = sums[row - first.x][column - first.y];
        ${store}
      }
    }
  }`;
