// A byte costs two waits for a device: for its entropy, which decides whether a patch ends, and for the logits. Where
// waits are slow, the entropy after every possible next id comes with the logits, and the first wait is spared.
import { VOCAB_SIZE } from '@entropy-moe/core';
import { joinRows, newFloats, readInto, readsAreSlow, rowsOf, type Tensor, tf } from '@entropy-moe/tensor/lean';
import type { BltModel } from '../model.js';
import type { SequenceState } from './sequence-state.js';

const ALL_IDS = Int32Array.from({ length: VOCAB_SIZE }, (_, id) => id);
/** For an entropy model with more parameters than this, the work would take longer than the wait. */
const MOST_PARAMETERS = 1e6;

function paysToLookAhead({ entropyModel }: BltModel): boolean {
  const { layers, width, ffnWidth } = entropyModel.config;
  return readsAreSlow() && layers * width * (4 * width + 3 * ffnWidth) <= MOST_PARAMETERS;
}

/** The values may share their buffer with others. Where there is nothing to wait for, `data` would cost more than the copy. */
export function valuesOf(tensor: Tensor): Float32Array | Promise<Float32Array> {
  if (readsAreSlow()) return tensor.data() as Promise<Float32Array>;
  const values = newFloats(tensor.size);
  readInto(tensor, values);
  return values;
}

/** The last rows of `logits`, one for each of the sequences, end to end. Disposes the tensor. */
export async function readLogits(model: BltModel, states: SequenceState[], logits: Tensor): Promise<Float32Array> {
  const [rows] = logits.shape;
  // Several sequences share their waits already.
  const looksAhead = states.length === 1 && !states[0].skipsEntropies && paysToLookAhead(model);
  let wanted = logits;
  try {
    if (looksAhead) {
      wanted = tf.tidy(() => {
        const ahead = model.entropyModel.entropyTensor(ALL_IDS, states[0].caches.entropyModel.branch(VOCAB_SIZE));
        return joinRows([rowsOf(logits, rows - 1, rows), tf.reshape(ahead, [1, VOCAB_SIZE])]);
      });
    }
    const values = await valuesOf(wanted);
    if (!looksAhead) return rows === states.length ? values : values.slice(-states.length * VOCAB_SIZE);
    states[0].nextEntropies = values.subarray(VOCAB_SIZE);
    return values.slice(0, VOCAB_SIZE);
  } finally {
    logits.dispose();
    wanted.dispose();
  }
}
