// Attention in tiles of 16 queries by 16 keys, with a running softmax. No score is stored: the backward pass recomputes
// each weight from the log-normaliser of its query, so memory is linear in length. Four lanes share a row, so a thread
// holds a quarter of a head.
import type { Save, Tensor } from '@entropy-moe/tensor';
import { empty, perGroup, variants } from '../device/shader.js';
import { attendFew, FEW_QUERIES } from './attend-few.js';
import {
  chunksOf,
  HEAD_ARRAYS,
  HEAD_PARAMS,
  type Heads,
  headReaders,
  KEY_START,
  OUTPUT_START,
  QUERY_START,
  reader,
  VALUE_START,
  valuesOf,
  writing,
} from './heads.js';
import { type Spans, withReaders } from './spans.js';

const SIDE = 16;

const common = (chunks: number): string => `${headReaders(chunks)}
  const SIDE = ${SIDE};
  // One chunk of each of a tile's rows, with a gap that spreads the rows over the memory's banks.
  const PITCH = 9;
  var<workgroup> ownTile: array<vec4f, SIDE * PITCH>;
  var<workgroup> otherTile: array<vec4f, SIDE * PITCH>;
  var<workgroup> byLane: array<vec4f, LANES>;
  alias Quarter = array<vec4f, 2 * CHUNKS>;
  fn sides(length: i32) -> i32 { return (length + SIDE - 1) / SIDE; }
  fn total(x: vec4f) -> f32 { return x.x + x.y + x.z + x.w; }
  // Which of a lane's four rows of the other side, from "first" on, are in the run with this number.
  fn inRun(run: i32, first: i32) -> vec4<bool> {
    let rows = first + vec4i(0, 1, 2, 3);
    return (rows >= vec4i(runs[2 * run])) & (rows < vec4i(runs[2 * run + 1]));
  }`;

/** Eight neighbouring lanes load one row's chunk. A range is a tile's first row and the end; edges repeat the last row. */
const loading = (tile: string, source: string, range: string): string => `
  for (var at = lane / 8; at < SIDE; at += 8) {
    ${tile}[at * PITCH + lane % 8] = ${source}(min(${range}.x + at, ${range}.y - 1), chunk * CHUNK + lane % 8 * 4);
  }`;

/** Defines a function that gives each lane the dot products of its own row with four rows of the other side. */
const products = (name: string, own: string, other: string): string => `
  fn ${name}(lane: i32, own: vec2i, other: vec2i) -> vec4f {
    var sums = vec4f();
    for (var chunk = 0; chunk < CHUNKS; chunk++) {
      ${loading('ownTile', own, 'own')}
      ${loading('otherTile', other, 'other')}
      workgroupBarrier();
      for (var c = 0; c < 8; c++) {
        let at = lane % 4 * 4 * PITCH + c;
        let rows = mat4x4f(otherTile[at], otherTile[at + PITCH], otherTile[at + 2 * PITCH], otherTile[at + 3 * PITCH]);
        sums += ownTile[lane / 4 * PITCH + c] * rows;
      }
      workgroupBarrier();
    }
    return sums;
  }`;

/** Defines a function that adds the other side's rows to a lane's quarter, by the weights that its row's lanes give. */
const mixing = (name: string, other: string): string => `
  fn ${name}(lane: i32, other: vec2i, weights: vec4f, sums: ptr<function, Quarter>) {
    byLane[lane] = weights;
    for (var chunk = 0; chunk < CHUNKS; chunk++) {
      ${loading('otherTile', other, 'other')}
      workgroupBarrier();
      for (var half = 0; half < 2; half++) {
        for (var four = 0; four < 4; four++) {
          let at = four * 4 * PITCH + half * 4 + lane % 4;
          let rows = mat4x4f(otherTile[at], otherTile[at + PITCH], otherTile[at + 2 * PITCH], otherTile[at + 3 * PITCH]);
          (*sums)[2 * chunk + half] += rows * byLane[lane / 4 * 4 + four];
        }
      }
      workgroupBarrier();
    }
  }`;

/** Writes a lane's quarter. `value` is an expression of the vector's number `n` and its `channel`. */
const storing = (array: string, start: string, value: string): string => `
  for (var n = 0; n < 2 * CHUNKS; n++) {
    let channel = n * 16 + lane % 4 * 4;
    let value = ${value};
    ${writing(array, start)}
  }`;

/** The tile of queries with the number `i`, and the keys that any of them sees. */
const QUERY_TILE = `
  head = i / sides(p.rows);
  let own = vec2i(i % sides(p.rows) * SIDE, p.rows);
  let row = min(own.x + lane / 4, p.rows - 1);
  let end = runs[2 * (min(own.x + SIDE, p.rows) - 1) + 1];`;

const OWN_KEY = 'row * p.qWidth + (p.heads + head / (p.heads / p.kvHeads)) * p.size';

const forward = variants((chunks: number) =>
  perGroup({
    name: 'attend',
    reads: HEAD_ARRAYS,
    writes: { y: 'f32', normalizers: 'f32' },
    params: { ...HEAD_PARAMS, seesItself: 'i32' },
    helpers: `${common(chunks)} ${products('scores', 'query', 'key')} ${mixing('addValues', 'valueOf')}
      ${reader('ownKey', 'q', OWN_KEY)}
      ${reader('ownValue', 'q', `${OWN_KEY} + p.kvHeads * p.size`)}
      var<workgroup> ofLane: array<f32, LANES>;
      fn ofRow(lane: i32, value: f32) -> vec4f {
        ofLane[lane] = value;
        workgroupBarrier();
        let at = lane / 4 * 4;
        return vec4f(ofLane[at], ofLane[at + 1], ofLane[at + 2], ofLane[at + 3]);
      }
      fn largest(x: vec4f) -> f32 { return max(max(x.x, x.y), max(x.z, x.w)); }`,
    body: `${QUERY_TILE}
      var mixed: Quarter;
      var top = LOWEST;
      var sum = 0.0;
      if (p.seesItself != 0) {
        var part = 0.0;
        for (var n = 0; n < 2 * CHUNKS; n++) {
          let channel = n * 16 + lane % 4 * 4;
          part += dot(query(row, channel), turn(ownKey(row, channel), row, channel, 1));
          mixed[n] = ownValue(row, channel);
        }
        top = total(ofRow(lane, part)) * p.scale;
        sum = 0.25;
        workgroupBarrier();
      }
      for (var first = runs[2 * own.x]; first < end; first += SIDE) {
        let seen = inRun(row, first + lane % 4 * 4);
        let score = select(vec4f(LOWEST), scores(lane, own, vec2i(first, end)) * p.scale, seen);
        let higher = max(top, largest(ofRow(lane, largest(score))));
        let fade = decayed(top - higher);
        let weights = select(vec4f(), exp(max(score - higher, vec4f(-100.0))), seen);
        top = higher;
        sum = sum * fade + total(weights);
        for (var n = 0; n < 2 * CHUNKS; n++) { mixed[n] *= fade; }
        addValues(lane, vec2i(first, end), weights, &mixed);
      }
      sum = total(ofRow(lane, sum));
      // The sum is at least 1, unless there were no keys.
      sum = select(sum, 1.0, sum == 0.0);
      if (own.x + lane / 4 >= p.rows) { return; }
      ${storing('y', OUTPUT_START, 'mixed[n] / sum')}
      if (lane % 4 == 0) { normalizers[head * p.rows + row] = top + log(sum); }`,
  }),
);

const backwardHelpers = (chunks: number): string => `${common(chunks)}
  ${reader('output', 'y', OUTPUT_START)}
  ${reader('upstream', 'dy', OUTPUT_START)}
  ${products('scores', 'query', 'key')} ${products('slopes', 'upstream', 'valueOf')}
  ${products('keyScores', 'key', 'query')} ${products('keySlopes', 'valueOf', 'upstream')}
  ${mixing('addKeys', 'key')} ${mixing('addQueries', 'query')} ${mixing('addUpstream', 'upstream')}
  // For each query of a tile, in four parts: the mean slope of the loss by its weights.
  var<workgroup> meanParts: array<f32, LANES>;
  fn findMeans(lane: i32, queries: vec2i) {
    let row = min(queries.x + lane / 4, queries.y - 1);
    var sum = 0.0;
    for (var channel = lane % 4 * 4; channel < p.size; channel += 16) { sum += dot(upstream(row, channel), output(row, channel)); }
    meanParts[lane] = sum;
    workgroupBarrier();
  }
  fn meanOf(n: i32) -> f32 { return meanParts[4 * n] + meanParts[4 * n + 1] + meanParts[4 * n + 2] + meanParts[4 * n + 3]; }
  fn weightsOf(score: vec4f, normalizer: vec4f, seen: vec4<bool>) -> vec4f {
    return select(vec4f(), exp(select(vec4f(), score * p.scale - normalizer, seen)), seen);
  }`;

/** The first workgroups take tiles of queries, and the others tiles of keys, whose runs follow those of the queries. */
const backwardBody = (dkv: string): string => `
  let queryGroups = p.heads * sides(p.rows);
  if (i < queryGroups) {
    ${QUERY_TILE}
    findMeans(lane, own);
    let mean = meanOf(lane / 4);
    let normalizer = vec4f(normalizers[head * p.rows + row]);
    var gradient: Quarter;
    for (var first = runs[2 * own.x]; first < end; first += SIDE) {
      let other = vec2i(first, end);
      let weights = weightsOf(scores(lane, own, other), normalizer, inRun(row, first + lane % 4 * 4));
      addKeys(lane, other, weights * (slopes(lane, own, other) - mean), &gradient);
    }
    if (own.x + lane / 4 >= p.rows) { return; }
    ${storing('dq', QUERY_START, 'turn(gradient[n] * p.scale, row, channel, -p.turnsQueries)')}
  } else {
    let sharing = p.heads / p.kvHeads;
    let own = vec2i((i - queryGroups) % sides(p.keys) * SIDE, p.keys);
    let row = min(own.x + lane / 4, p.keys - 1);
    let end = runs[2 * (p.rows + min(own.x + SIDE, p.keys) - 1) + 1];
    var dKey: Quarter;
    var dValue: Quarter;
    for (var n = 0; n < sharing; n++) {
      head = (i - queryGroups) / sides(p.keys) * sharing + n;
      for (var first = runs[2 * (p.rows + own.x)]; first < end; first += SIDE) {
        let other = vec2i(first, end);
        let four = lane % 4 * 4;
        findMeans(lane, other);
        let means = vec4f(meanOf(four), meanOf(four + 1), meanOf(four + 2), meanOf(four + 3));
        let at = head * p.rows + min(first + four + vec4i(0, 1, 2, 3), vec4i(end - 1));
        let normalizer = vec4f(normalizers[at.x], normalizers[at.y], normalizers[at.z], normalizers[at.w]);
        let weights = weightsOf(keyScores(lane, own, other), normalizer, inRun(p.rows + row, first + four));
        addUpstream(lane, other, weights, &dValue);
        addQueries(lane, other, weights * (keySlopes(lane, own, other) - means), &dKey);
      }
    }
    if (own.x + lane / 4 >= p.keys) { return; }
    ${storing(dkv, KEY_START, 'turn(dKey[n] * p.scale, row, channel, -p.turnsKeys)')}
    ${storing(dkv, VALUE_START, 'dValue[n]')}
  }`;

const SAVED = { y: 'f32', dy: 'f32', normalizers: 'f32' } as const;

const selfBackward = variants((chunks: number) =>
  perGroup({
    name: 'attendGradient',
    reads: { ...HEAD_ARRAYS, ...SAVED },
    writes: { dq: 'f32' },
    params: HEAD_PARAMS,
    helpers: backwardHelpers(chunks),
    body: backwardBody('dq'),
  }),
);

const crossBackward = variants((chunks: number) =>
  perGroup({
    name: 'crossAttendGradient',
    reads: { q: 'f32', kv: 'f32', runs: 'i32', ...SAVED },
    writes: { dq: 'f32', dkv: 'f32' },
    params: HEAD_PARAMS,
    // Nothing is turned here, and there is no room for a ninth array.
    helpers: backwardHelpers(chunks).replaceAll('rotation[', 'q['),
    body: backwardBody('dkv'),
  }),
);

const sides = (length: number): number => Math.ceil(length / SIDE);

/** → [N, heads·size]. It saves its result and the normalisers. */
export function attend(operands: Heads, runs: Spans, save?: Save): Tensor {
  const values = valuesOf(operands);
  const { rows, heads, size, seesItself = false } = values;
  if (!save && !seesItself && rows <= FEW_QUERIES) return attendFew(operands, runs);
  const [y, normalizers] = [empty([rows, heads * size]), empty([heads, rows])];
  forward(chunksOf(operands))(heads * sides(rows), { ...values, runs, y, normalizers, seesItself: Number(seesItself) });
  save?.(y, normalizers);
  return y;
}

/** The gradient of q, and that of kv unless it is the same tensor. */
export function attendBack(dy: Tensor, operands: Heads, spans: Spans, [y, normalizers]: Tensor[]): Tensor[] {
  const { q, kv, heads, kvHeads } = operands;
  const dq = empty(q.shape);
  const values = { ...valuesOf(operands), runs: withReaders(spans, kv.shape[0]), y, dy, normalizers, dq };
  const groups = heads * sides(values.rows) + kvHeads * sides(values.keys);
  if (q === kv) {
    selfBackward(chunksOf(operands))(groups, values);
    return [dq];
  }
  const dkv = empty(kv.shape);
  crossBackward(chunksOf(operands))(groups, { ...values, dkv });
  return [dq, dkv];
}
