// Teaches a new model to copy from earlier in a text, as names, terms and code need. Left to ordinary text, a small
// model finds that out only after far more steps than a CPU can make. On short pieces full of repeats it takes about 250.
import type { TrainingSequence } from '@entropy-moe/blt-model';
import type { Random } from '@entropy-moe/core';
import { rowStride, type TrainingConfig } from '../settings/config.js';
import { clamp } from '../settings/numbers.js';

/** In a short piece, attention has few places to try. */
const PIECE = 128;
/** Lengths in bytes, each drawn from `least` up to just under `least + more`. */
const OPENING = 32;
const REPEAT = { least: 16, more: 48 };
const GAP = { least: 8, more: 24 };
const LEAST_DISTANCE = 8;
/** To copy, the decoder must find where the present bytes stood before. A window of 2 tells each byte what it follows. */
const WINDOW = { first: 2, last: 64 };

/** Attention has less to read in pieces. On rows of this length, that saves size 1 this share of a step, and larger sizes less. */
const SAVING = { share: 0.23, rowLength: 1024 };

/** Part of a sequence, in which stretches are overwritten with earlier ones. Its patches repeat with them. */
function withRepeats(sequence: TrainingSequence, start: number, random: Random): TrainingSequence {
  const end = Math.min(start + PIECE, sequence.ids.length);
  const ids = Int32Array.of(...sequence.ids.subarray(start, end), sequence.targets[end - 1]);
  const entropies = sequence.entropies.slice(start, end);
  const draw = ({ least, more }: typeof GAP): number => least + random.integer(more);
  for (let t = OPENING; t < entropies.length; t += draw(GAP)) {
    // The first id may be BOS, so it is never the source.
    const distance = draw({ least: LEAST_DISTANCE, more: t - LEAST_DISTANCE });
    for (const last = Math.min(t + draw(REPEAT), entropies.length); t < last; t++) {
      ids[t] = ids[t - distance];
      entropies[t] = entropies[t - distance];
    }
  }
  return { ids: ids.subarray(0, -1), targets: ids.subarray(1), entropies };
}

/**
 * `done` is the share of the drill that has passed. Its first third takes every sequence, and its second ever fewer.
 * In the last, the encoder's window widens towards the model's own.
 */
export function withCopyDrill(
  sequences: TrainingSequence[],
  done: number,
  window: number | null,
  random: Random,
): TrainingSequence[] {
  const left = 2 - 3 * done;
  const widened = Math.round(WINDOW.first * (WINDOW.last / WINDOW.first) ** Math.max(0, -left));
  const encoderWindow = Math.min(widened, window ?? widened);
  const drilled = sequences.flatMap((sequence) => {
    if (random.uniform() >= left) return [sequence];
    const pieces = Math.ceil(sequence.ids.length / PIECE);
    return Array.from({ length: pieces }, (_, piece) => withRepeats(sequence, piece * PIECE, random));
  });
  return drilled.map((sequence) => ({ ...sequence, encoderWindow }));
}

/** About how much sooner a run's first `steps` are done because of the drill, in ordinary steps. */
export function stepsSavedByDrill(config: TrainingConfig, steps: number): number {
  const third = (config.copySteps ?? 0) / 3;
  if (third === 0) return 0;
  const share = SAVING.share * clamp((rowStride(config) - PIECE) / (SAVING.rowLength - PIECE), 0, 1);
  const fading = clamp(steps - third, 0, third);
  return share * (Math.min(steps, third) + fading - fading ** 2 / (2 * third));
}
