// Where the decoding loop gets its choices of the next id: from the model as it goes, or from answers that were found whole.
import { BYTE_OFFSET, VOCAB_SIZE } from '@entropy-moe/core';
import { logSoftmaxInto } from '../decoding/log-softmax.js';
import type { Session } from '../decoding/session.js';
import type { BltModel } from '../model.js';
import { questionIn, spellerOf } from '../spelling/of-template.js';
import type { ScoredText } from '../spelling/speller.js';
import { AnswerTree } from './answer-tree.js';
import { likeliestTexts } from './best.js';
import { ruleOut, withOpenEnd } from './constrain.js';
import type { DecodeSettings, LogitProcessor } from './settings.js';

export interface Source {
  /** [V]: log-probabilities, and the scores whose highest is taken at temperature 0 if those are others. */
  logProbs: Float32Array;
  peaks?: Float32Array;
  /** If they were found whole, the likeliest first. */
  answers?: ScoredText[];
  /** Has the last word on which ids may come. */
  restrict?: LogitProcessor;
  /** The model's own log-probability of the ids so far and then this one. */
  totalWith(id: number): number;
  push(id: number): void | Promise<void>;
}

function fromSession(
  session: Session,
  logProbs: Float32Array,
  { constraint, maxBytes, sampling, idsOnly }: DecodeSettings,
): Source {
  let [total, place] = [0, constraint?.start];
  const choices = (next: Float32Array): Float32Array => (sampling.inTurn ? next : withOpenEnd(next, place));
  const source: Source = {
    logProbs: choices(logProbs),
    restrict: constraint && ((logits, { length }) => place && ruleOut(logits, place, maxBytes - length)),
    totalWith: (id) => total + source.logProbs[id],
    async push(id) {
      total = source.totalWith(id);
      place = place?.after([id - BYTE_OFFSET]);
      source.logProbs = choices(
        logSoftmaxInto(idsOnly ? logProbs : new Float32Array(VOCAB_SIZE), await session.next(id)),
      );
    },
  };
  return source;
}

/** Unless the template has a spelling, `session` has read the prompt, and `logProbs` are those after it. */
export async function sourceFor(
  model: BltModel,
  prompt: Int32Array,
  { session, logProbs }: { session: Session; logProbs: Float32Array },
  settings: DecodeSettings,
): Promise<Source> {
  const { best, maxBytes, sampling, stops = [], constraint, signal } = settings;
  const spelling = model.config.template?.spelling;
  const search = { count: best ?? 1, maxBytes, constraint, signal };
  if (spelling) return new AnswerTree(await spellerOf(spelling).answers(model, questionIn(prompt), search));
  if (!best) return fromSession(session, logProbs, settings);
  return new AnswerTree(await likeliestTexts(session, logProbs, { ...search, stops, sampling }));
}
