import {
  END_OF_TURN,
  encode,
  InputError,
  kindOf,
  PAD,
  refuseUnknownOptions,
  sum,
  type Text,
  turnsOf,
} from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor/lean';
import { MOST_TOGETHER } from '../decoding/batcher.js';
import { logSoftmax } from '../decoding/log-softmax.js';
import { logProbsOf, scoreRows } from '../decoding/score-rows.js';
import { SequenceState } from '../decoding/sequence-state.js';
import { CHUNK, feedTogether, logitsAfter } from '../decoding/stages.js';
import type { BltModel } from '../model.js';
import { brokenLogits, requireModel } from '../require-model.js';
import { questionIn, spellerOf } from '../spelling/of-template.js';
import { textOf } from '../spelling/speller.js';
import { type Prompt, promptIds } from '../template.js';

/** A text's loss, with its patches and their experts. */
export interface TextScore {
  /** The mean over the text's bytes; 0 for an empty text. */
  lossNats: number;
  /** One per byte. */
  logProbs: number[];
  /** For BOS and each byte: the entropy model's uncertainty about the next byte, in nats. */
  entropies: number[];
  /** They cover BOS and the bytes. */
  patchLengths: number[];
  patchEntropies: number[];
  /** [layer][patch]: the chosen experts, best first. Empty for a dense model. */
  routes: number[][][];
}

/** Scores BOS and the bytes of a text, and shows how they were patched and routed. */
export async function scoreText(model: BltModel, text: Text): Promise<TextScore> {
  requireModel(model, 'scoreText');
  return scoreIds(model, encode(text));
}

/** As `scoreText`, for any ids that begin with BOS. */
export async function scoreIds(model: BltModel, ids: Int32Array): Promise<TextScore> {
  const targets = packIds([ids.subarray(1), Int32Array.of(PAD)]);
  const routes = model.global.expertLayers.map((): number[][] => []);
  const score: TextScore = { lossNats: 0, logProbs: [], entropies: [], patchLengths: [], patchEntropies: [], routes };
  const state = new SequenceState(model);
  try {
    for (let at = 0; at < ids.length; at += CHUNK) {
      const options = { withRoutes: true, endsPatch: at + CHUNK >= ids.length };
      const step = await feedTogether(model, [state], [ids.subarray(at, at + CHUNK)], options);
      const [{ entropies, finished }] = step.spans;
      try {
        score.logProbs.push(...(await logProbsOf(step.logits, targets.subarray(at, at + CHUNK))));
        for (const [n, layer] of (await model.readRoutes(step.routes)).entries()) routes[n].push(...layer);
      } finally {
        tf.dispose([step.logits, step.routes]);
      }
      score.entropies.push(...entropies);
      score.patchLengths.push(...finished.lengths);
      score.patchEntropies.push(...finished.entropies);
    }
  } finally {
    state.dispose();
  }
  score.logProbs.pop();
  if (score.logProbs.length > 0) score.lossNats = -sum(score.logProbs) / score.logProbs.length;
  if (Number.isNaN(score.lossNats)) throw brokenLogits('the text has no score');
  return score;
}

/** What `scoreContinuations` gives. */
export interface ContinuationScores {
  /** For each continuation, the summed log-probability of its bytes given the prompt; for an answer, of its end too. */
  logProbs: number[];
  /** True if the prompt was cut from the left to fit the context. */
  truncated: boolean;
}

/** A prompt without up to `count` of its first bytes. BOS, the marks around turns and the system message stay. */
function withoutStart(ids: Int32Array, count: number, inTurns: boolean): Int32Array {
  const texts = inTurns ? turnsOf(ids).filter(({ role }) => role !== 'system') : [{ start: 1, end: ids.length }];
  const kept: Int32Array[] = [];
  let [from, left] = [0, Math.max(0, count)];
  for (const { start, end } of texts) {
    kept.push(ids.subarray(from, start));
    from = Math.min(end, start + left);
    left -= from - start;
  }
  return packIds([...kept, ids.subarray(from)]);
}

/** An answer that a template cannot give counts as 32 bits and 8 for each id, so that sums over answers stay finite. */
const impossibleScore = (ids: number): number => -(32 + 8 * ids) * Math.LN2;

/**
 * Scores several continuations of one prompt, which is run only once. A model with a template applies it, and scores
 * each as a whole answer. The prompt and the longest continuation must fit in `maxContextBytes` (the model's
 * `contextBytes` unless given), or the prompt loses its beginning. The `aligned` and `labels` templates read all of it.
 */
export async function scoreContinuations(
  model: BltModel,
  prompt: Prompt,
  continuations: Text[],
  options: { maxContextBytes?: number } = {},
): Promise<ContinuationScores> {
  requireModel(model, 'scoreContinuations');
  refuseUnknownOptions(options, ['maxContextBytes'], 'scoreContinuations');
  if (!Array.isArray(continuations)) {
    throw new InputError(`scoreContinuations needs a list of continuations, but got ${kindOf(continuations)}.`);
  }
  const { maxContextBytes = model.config.contextBytes } = options;
  const inTurns = Boolean(model.config.template);
  // Without its end, an answer would always beat a longer one that begins with it.
  const end = inTurns ? Int32Array.of(END_OF_TURN) : new Int32Array(0);
  const choices = continuations.map((text) => packIds([encode(text, { bos: false }), end]));
  const whole = promptIds(model.config, prompt);
  const spelling = model.config.template?.spelling;
  if (spelling) {
    const scores = await spellerOf(spelling).score(model, questionIn(whole), continuations.map(textOf));
    const logProbs = scores.map((score, i) => (Number.isFinite(score) ? score : impossibleScore(choices[i].length)));
    return { logProbs, truncated: false };
  }
  const longest = Math.max(0, ...choices.map((ids) => ids.length));
  const context = withoutStart(whole, whole.length + longest - maxContextBytes, inTurns);
  const trunk = new SequenceState(model);
  try {
    const first = logSoftmax(await logitsAfter(model, trunk, context));
    const logProbs = choices.map((ids) => (ids.length > 0 ? first[ids[0]] : 0));
    const rows = choices.map((ids) => ({ ids: ids.subarray(0, -1), targets: ids.subarray(1) }));
    for (let at = 0; at < choices.length; at += MOST_TOGETHER) {
      const rests = await scoreRows(model, rows.slice(at, at + MOST_TOGETHER), () => trunk.fork());
      for (const [i, rest] of rests.entries()) logProbs[at + i] += rest;
    }
    return { logProbs, truncated: context.length < whole.length };
  } finally {
    trunk.dispose();
  }
}
