import { EOS } from '@entropy-moe/core';

/** Flags the positions that end a document, for `attendPacked` and `KeyValueCache.extend`. */
export function documentEnds(ids: Int32Array): Uint8Array {
  const ends = new Uint8Array(ids.length);
  for (let t = 0; t < ids.length; t++) if (ids[t] === EOS) ends[t] = 1;
  return ends;
}

/** @internal Rows of ids, end to end. */
export function packIds(rows: Int32Array[]): Int32Array {
  const packed = new Int32Array(rows.reduce((sum, row) => sum + row.length, 0));
  let at = 0;
  for (const row of rows) {
    packed.set(row, at);
    at += row.length;
  }
  return packed;
}
