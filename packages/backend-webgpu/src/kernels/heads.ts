// How the attention shaders find a head's channels. They read four at a time, and turn them by RoPE as they do.
import type { Tensor } from '@entropy-moe/tensor';

/** Where the queries, keys and values of one attention lie. */
export interface Heads {
  /** Each row begins with its queries. */
  q: Tensor;
  /** From `keyColumn` on, each row has its keys and then its values. It may be `q` itself. */
  kv: Tensor;
  keyColumn: number;
  heads: number;
  kvHeads: number;
  size: number;
  /** Turns the queries, and also the keys if they lie beside them. */
  rotation?: Float32Array;
  /** The rows of `q` are whole rows of qkv, and each also attends to its own key. Forward only. */
  seesItself?: boolean;
}

/** Channels that eight lanes hold together. */
const CHUNK = 32;

/** Registers cannot be sized by a uniform, so there is a shader for each number of chunks. */
export const chunksOf = ({ size }: Heads): number => Math.ceil(size / CHUNK);

export const HEAD_ARRAYS = { q: 'f32', kv: 'f32', rotation: 'f32', runs: 'i32' } as const;
export const HEAD_PARAMS = {
  rows: 'i32',
  keys: 'i32',
  qWidth: 'i32',
  kvWidth: 'i32',
  keyColumn: 'i32',
  heads: 'i32',
  kvHeads: 'i32',
  size: 'i32',
  scale: 'f32',
  turnsQueries: 'i32',
  turnsKeys: 'i32',
} as const;

export function valuesOf(
  operands: Heads,
): Heads & Record<keyof typeof HEAD_PARAMS, number> & { rotation: Float32Array | undefined } {
  const { q, kv, size, rotation } = operands;
  const [[rows, qWidth], [keys, kvWidth]] = [q.shape, kv.shape];
  const turns = { turnsQueries: Number(Boolean(rotation)), turnsKeys: Number(Boolean(rotation) && q === kv) };
  return { ...operands, ...turns, rotation, rows, qWidth, keys, kvWidth, scale: size ** -0.5 };
}

/** Defines a function that gives four channels of a head from `channel` on, and zeros past its last. */
export const reader = (name: string, array: string, start: string): string => `
  fn ${name}(row: i32, channel: i32) -> vec4f {
    let at = ${start} + min(channel + vec4i(0, 1, 2, 3), vec4i(p.size - 1));
    let found = vec4f(${array}[at.x], ${array}[at.y], ${array}[at.z], ${array}[at.w]);
    return select(vec4f(), found, channel + vec4i(0, 1, 2, 3) < vec4i(p.size));
  }`;

/** Statements that write the vector `value` to four channels from `channel` on. */
export const writing = (array: string, start: string): string =>
  `for (var j = 0; j < min(4, p.size - channel); j++) { ${array}[${start} + channel + j] = value[j]; }`;

export const QUERY_START = 'row * p.qWidth + head * p.size';
export const KEY_START = 'row * p.kvWidth + p.keyColumn + head / (p.heads / p.kvHeads) * p.size';
export const VALUE_START = `${KEY_START} + p.kvHeads * p.size`;
export const OUTPUT_START = '(row * p.heads + head) * p.size';

/** Defines `query`, `key` and `valueOf` for the query head in `head`. */
export const headReaders = (chunks: number): string => `
  const CHUNK = ${CHUNK};
  const CHUNKS = ${chunks};
  var<private> head: i32;
  ${reader('angles', 'rotation', 'row * p.size')}
  ${reader('plainQuery', 'q', QUERY_START)}
  ${reader('plainKey', 'kv', KEY_START)}
  ${reader('valueOf', 'kv', VALUE_START)}
  // A direction of -1 turns back, and 0 leaves x as it is.
  fn turn(x: vec4f, row: i32, channel: i32, direction: i32) -> vec4f {
    if (direction == 0) { return x; }
    let by = angles(row, channel);
    return by.xxzz * x + f32(direction) * by.yyww * vec4f(-x.y, x.x, -x.w, x.z);
  }
  fn query(row: i32, channel: i32) -> vec4f { return turn(plainQuery(row, channel), row, channel, p.turnsQueries); }
  fn key(row: i32, channel: i32) -> vec4f { return turn(plainKey(row, channel), row, channel, p.turnsKeys); }
  // The bound keeps exp finite: WGSL leaves overflow undefined.
  fn decayed(gap: f32) -> f32 { return exp(max(gap, -100.0)); }`;
