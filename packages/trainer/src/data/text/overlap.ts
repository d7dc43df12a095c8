// How much of the held-out text also stands in the training text. Memory depends on the size of neither.
import { BOS, EOS } from '@entropy-moe/core';
import { breathe } from '../../batches/breathe.js';
import { CHUNK, type IdStream, sliceStream, spreadOver } from '../../batches/stream.js';

/** A passage is this many bytes of a document, more than a stock phrase has, or all of a shorter document. */
const PASSAGE = 128;
/** How much of the held-out text is looked for, and in stretches of what length. */
const SAMPLE = { bytes: 2 ** 21, stretch: 2 ** 14 };
const FILTER_BITS = 22;
/** The factors of two rolling hashes, and the weight that each gives the byte that leaves a passage. */
const [A, B] = [0x9e3779b1, 0x85ebca6b];
const [LEAVING_A, LEAVING_B] = [A, B].map((factor) => Number(BigInt.asIntN(32, BigInt(factor) ** BigInt(PASSAGE))));

/** Gets both hashes of a passage, and how many bytes of its document have been read. */
type Visit = (a: number, b: number, read: number) => void;

async function visitPassages(stream: IdStream, visit: Visit, signal?: AbortSignal): Promise<void> {
  const recent = new Int32Array(PASSAGE);
  let [a, b, read, whole] = [0, 0, 0, false];
  const scan = (ids: Int32Array): void => {
    for (let t = 0; t < ids.length; t++) {
      const id = ids[t];
      if (id === BOS || id === EOS) {
        if (whole && read < PASSAGE) visit(a, b, read);
        a = b = read = 0;
        whole = id === BOS;
        continue;
      }
      const slot = read & (PASSAGE - 1);
      const leaving = read < PASSAGE ? 0 : recent[slot];
      recent[slot] = id;
      a = (Math.imul(a, A) + id - Math.imul(leaving, LEAVING_A)) | 0;
      b = (Math.imul(b, B) + id - Math.imul(leaving, LEAVING_B)) | 0;
      if (++read >= PASSAGE) visit(a, b, read);
    }
  };
  for (let at = 0; at < stream.length; at += CHUNK) {
    scan(stream.read(at, Math.min(at + CHUNK, stream.length)));
    if (signal && at > 0) await breathe();
    signal?.throwIfAborted();
  }
}

const keyOf = (a: number, b: number): number => (a >>> 0) * 2 ** 21 + (b >>> 11);
const slotOf = (a: number): number => Math.imul(a, B) >>> (32 - FILTER_BITS);

/** The share of the held-out text, by bytes, whose passages occur anywhere in `text`. It reads all of `text` once. */
export async function sharedShare(text: IdStream, heldOut: IdStream, signal?: AbortSignal): Promise<number> {
  const missing = new Map<number, number>();
  // Spares nearly every passage of the training text a look-up in the map.
  const filter = new Uint8Array(2 ** FILTER_BITS);
  let [sought, found] = [0, 0];
  const seek: Visit = (a, b, read) => {
    if (read > PASSAGE && read % PASSAGE !== 0) return;
    const bytes = Math.min(read, PASSAGE);
    missing.set(keyOf(a, b), (missing.get(keyOf(a, b)) ?? 0) + bytes);
    filter[slotOf(a)] = 1;
    sought += bytes;
  };
  const find: Visit = (a, b) => {
    if (filter[slotOf(a)] === 0) return;
    found += missing.get(keyOf(a, b)) ?? 0;
    missing.delete(keyOf(a, b));
  };
  for (const [start, end] of spreadOver(heldOut, SAMPLE.bytes, SAMPLE.stretch)) {
    await visitPassages(sliceStream(heldOut, start, end), seek);
  }
  await visitPassages(text, find, signal);
  return found / Math.max(1, sought);
}
