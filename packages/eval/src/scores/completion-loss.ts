// How likely a model finds the right completions.
import {
  applyTemplate,
  type BltModel,
  Session,
  scoreContinuations,
  type Template,
  targetScores,
} from '@entropy-moe/blt-model';
import { END_OF_TURN, encode, PAD, toBytes } from '@entropy-moe/core';
import { targetLogProbs, tf } from '@entropy-moe/tensor';
import { BATCH_BYTES, requireFinite } from './bits-per-byte.js';
import { type Pair, type Pairs, type Question, questionsOf, templateOf } from './questions.js';

/** A model's loss on the completions of some pairs. */
export interface CompletionLoss {
  /** Of the completions alone. The end of each counts as one more byte. */
  bitsPerByte: number;
  bytes: number;
  completions: number;
}

/** Rows of up to so many ids share a packed pass with the others that are scored at the same time, and hold no cache. */
const PACKED_IDS = 512;

/** Whether `lossOf` gains from being called for many such questions at once. */
export const isPacked = (template: Template, { history, completion }: Question<Pair>): boolean =>
  Boolean(template.spelling) || applyTemplate(template, history).length + toBytes(completion).length <= PACKED_IDS;

/** The summed loss of a completion and its end, and their length. */
export async function lossOf(model: BltModel, template: Template, question: Question<Pair>): Promise<[number, number]> {
  if (template.spelling) {
    const { logProbs } = await scoreContinuations(model, question.history, [question.completion]);
    return [-logProbs[0], toBytes(question.completion).length + 1];
  }
  const prompt = applyTemplate(template, question.history);
  const ids = Int32Array.from([...prompt, ...encode(question.completion, { bos: false }), END_OF_TURN]);
  if (ids.length - 1 <= PACKED_IDS) {
    const row = { ids: ids.subarray(0, -1), targets: ids.slice(1).fill(PAD, 0, prompt.length - 1) };
    const [logProb] = await targetScores(model, [[row]]);
    return [requireFinite(-logProb, 'a completion'), ids.length - prompt.length];
  }
  const session = new Session(model);
  let nats = 0;
  try {
    for (let at = 0; at < ids.length - 1; at += BATCH_BYTES) {
      const targets = ids.subarray(at + 1, at + 1 + BATCH_BYTES);
      const { logits, routes } = await session.feed(ids.subarray(at, at + targets.length));
      const logProbs = targetLogProbs(logits, targets);
      const values = await logProbs.data().finally(() => tf.dispose([logProbs, logits, routes]));
      for (let t = Math.max(0, prompt.length - 1 - at); t < values.length; t++) nats -= values[t];
    }
  } finally {
    session.dispose();
  }
  return [requireFinite(nats, 'a completion'), ids.length - prompt.length];
}

/** Bits per byte of the completions alone. It generates nothing, and so is much faster than `evaluatePairs`. */
export async function completionLoss(model: BltModel, pairs: Pairs<Pair>): Promise<CompletionLoss> {
  const template = templateOf(model, 'completionLoss');
  let [nats, bytes, completions] = [0, 0, 0];
  for await (const question of questionsOf(pairs)) {
    const [loss, length] = await lossOf(model, template, question);
    [nats, bytes, completions] = [nats + loss, bytes + length, completions + 1];
  }
  return { bitsPerByte: nats / bytes / Math.LN2, bytes, completions };
}
