// How much a model could gain on a text by copying, as opposed to remembering.
import { type IdStream, spreadOver } from '../../batches/stream.js';

const NGRAM = 8;
/** As far as the ladder's decoder sees. */
const REACH = 896;
/** An n-gram that first stood further back than this is a part of the language, which the hash tables can learn. */
const RECENT = 8192;
const SAMPLE = { ids: 2 ** 20, stretch: 2 ** 17 };
const SLOT_BITS = 22;
/** In a shorter text more is new. On prose of several kinds, the share falls with about this power of the length. */
const FALL = 0.3;

/**
 * The share of the positions at which an n-gram repeats one within reach that is new to the text, as a name or a term
 * does. It is that of a megabyte, whatever the length of the text.
 */
export function copyableShare(text: IdStream): number {
  const [first, last] = [0, 1].map(() => new Int32Array(2 ** SLOT_BITS));
  let [position, copyable] = [0, 0];
  for (const [start, end] of spreadOver(text, SAMPLE.ids, SAMPLE.stretch)) {
    const ids = text.read(start, end);
    for (let t = NGRAM; t <= ids.length; t++) {
      let hash = 0;
      for (let i = t - NGRAM; i < t; i++) hash = Math.imul(hash + ids[i], 0x9e3779b1);
      const slot = hash >>> (32 - SLOT_BITS);
      position++;
      if (last[slot] > 0 && position - last[slot] <= REACH && position - first[slot] <= RECENT) copyable++;
      last[slot] = position;
      first[slot] ||= position;
    }
  }
  return (copyable / position) * (position / SAMPLE.ids) ** FALL;
}
