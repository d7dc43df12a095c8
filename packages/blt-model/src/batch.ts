import { EOS, PAD } from '@entropy-moe/core';
import { patchesRead } from '@entropy-moe/local-decoder';
import { extendHash } from '@entropy-moe/moe-router';
import { documentEnds, packIds } from '@entropy-moe/nn';
import { cutPatches, type PatchingConfig, type Sequence } from '@entropy-moe/patcher';

/** Rows of one kind, bytes or patches, packed end to end. */
interface Packed {
  rowLengths: number[];
  endsDocument: Uint8Array;
}

/** Sequences cut into patches and packed without padding: T bytes and P patches in all. */
export interface Batch {
  /** The ids of each sequence, without trailing padding. */
  rows: Int32Array[];
  /** For each sequence, its `hashRows` if it has any. */
  hashRows?: (Int32Array | undefined)[];
  /** In place of the config's. */
  encoderWindow?: number;
  bytes: Packed & {
    ids: Int32Array;
    /** The patch that each position reads in the decoder. */
    reads: Int32Array;
  };
  patches: Packed & {
    lengths: number[];
    /** Mean entropy in nats. */
    entropies: number[];
    keys: number[];
    hashes?: number[];
    /** [P + 1]: where each patch begins among the bytes. */
    offsets: Int32Array;
  };
}

/**
 * What seeds a patch's draw in the shuffled control: its position, and the row's first id so that rows differ.
 * Neither says anything about the patch's own bytes.
 */
export function patchKey(position: number, firstId: number): number {
  return position === 0 ? 0 : position * 512 + firstId;
}

export function offsetsOf(lengths: number[]): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  lengths.forEach((length, patch) => {
    offsets[patch + 1] = offsets[patch] + length;
  });
  return offsets;
}

function withoutPadding(ids: Int32Array): Int32Array {
  return ids.subarray(0, ids.findLastIndex((id) => id !== PAD) + 1);
}

/** Cuts each sequence into patches on its own. Trailing PAD ids are dropped, so a fully padded row costs nothing. */
export function packBatch(sequences: Sequence[], patching: PatchingConfig): Batch {
  const rows = sequences.map((sequence) => withoutPadding(sequence.ids));
  const ids = packIds(rows);
  const reads = new Int32Array(ids.length);
  const [lengths, entropies, keys, patchesPerRow]: number[][] = [[], [], [], []];
  let at = 0;
  rows.forEach((row, index) => {
    if (sequences[index].entropies.length < row.length)
      throw new Error(`Sequence ${index} has fewer entropies than ids`);
    const patches = cutPatches({ ids: row, entropies: sequences[index].entropies }, patching);
    for (const patch of patchesRead(patches.lengths, patches.lastIsFinished)) reads[at++] = lengths.length + patch;
    patches.lengths.forEach((length, position) => {
      lengths.push(length);
      entropies.push(patches.entropies[position]);
      keys.push(patchKey(position, row[0]));
    });
    patchesPerRow.push(patches.lengths.length);
  });
  const offsets = offsetsOf(lengths);
  const endsDocument = new Uint8Array(lengths.length);
  const hashes = new Array<number>(lengths.length).fill(0);
  for (let patch = 0, t = 0; t < ids.length; t++) {
    if (t === offsets[patch + 1]) patch++;
    hashes[patch] = extendHash(hashes[patch], ids[t]);
    if (ids[t] === EOS) endsDocument[patch] = 1;
  }
  return {
    rows,
    bytes: { ids, reads, rowLengths: rows.map((row) => row.length), endsDocument: documentEnds(ids) },
    patches: { lengths, entropies, keys, hashes, offsets, rowLengths: patchesPerRow, endsDocument },
  };
}
