// One completion, as the tokens that the API lists.
import { type BltModel, type DecodedIds, type DecodeSettings, decodeIds, type ScoredId } from '@entropy-moe/blt-model';
import { BOS, InputError, type Random, VOCAB_SIZE } from '@entropy-moe/core';
import { answerShares } from './answer-shares.js';
import type { CompletionRequest, RequestPrompt } from './request.js';
import { Speller, tokenName, withBos } from './tokens.js';

export interface Token {
  id: number;
  /** The characters that it completes. */
  text: string;
  offset: number;
  /** Null for a BOS that opens the prompt, which nothing predicts. */
  logProb: number | null;
  top: Record<string, number> | null;
}

/** What one event of a stream holds. */
export interface CompletionChunk {
  tokens: Token[];
  /** Only on the last chunk. `generated` includes the tokens of a stop string. */
  end?: DecodedIds['end'];
}

function topOf(logProbs: Float32Array, count: number, chosen: number): Record<string, number> {
  const ids: number[] = [];
  while (ids.length < count) {
    let best = -1;
    for (let id = 0; id < VOCAB_SIZE; id++) {
      if ((best < 0 || logProbs[id] > logProbs[best]) && !ids.includes(id)) best = id;
    }
    // A template may leave fewer ids possible than were asked for.
    if (logProbs[best] === Number.NEGATIVE_INFINITY) break;
    ids.push(best);
  }
  return Object.fromEntries([...ids, chosen].map((id) => [tokenName(id), logProbs[id]]));
}

/** The ids of a prompt that is to be answered, scored as `answerShares` describes. */
async function* scoredAsPair(model: BltModel, given: Int32Array, settings: DecodeSettings): AsyncGenerator<ScoredId[]> {
  const ids = withBos(given);
  const shares = await answerShares(model, ids.subarray(1), settings.signal);
  let at = shares.length - (ids.length - 1);
  for await (const scored of decodeIds(model, ids, {
    ...settings,
    constraint: undefined,
    maxBytes: 0,
    scorePrompt: true,
  })) {
    for (const { id, logProbs } of scored.ids) logProbs[id] = shares[at++] ?? logProbs[id];
    if (!scored.end) yield scored.ids;
  }
}

/** Yields the echoed prompt, then tokens as soon as they cannot be part of a stop string. Throws once `signal` aborts. */
export async function* complete(
  model: BltModel,
  { given, read }: RequestPrompt,
  request: CompletionRequest,
  random: Random,
  signal: AbortSignal,
): AsyncGenerator<CompletionChunk> {
  const { echo, logprobs, maxTokens, sampling, stops, constraint, best, minConfidence } = request;
  const settings: DecodeSettings = {
    maxBytes: maxTokens,
    sampling,
    random,
    stops,
    signal,
    constraint,
    best,
    minConfidence,
  };
  const speller = new Speller();
  const unscored = (id: number): Token => ({ id, ...speller.push(id), logProb: null, top: null });
  const scored = ({ id, logProbs }: ScoredId): Token => ({
    id,
    ...speller.push(id),
    logProb: logProbs[id],
    top: logprobs === null ? null : topOf(logProbs, logprobs, id),
  });
  const scoresPrompt = echo && logprobs !== null;

  try {
    if (!scoresPrompt) {
      // Offsets count from the start of the prompt, which may also stop inside a character.
      const tokens = Array.from(echo ? given : read, unscored);
      if (echo && tokens.length > 0) yield { tokens };
    } else {
      if (given[0] === BOS) yield { tokens: [unscored(BOS)] };
      if (given === read) settings.scorePrompt = true;
      else for await (const ids of scoredAsPair(model, given, settings)) yield { tokens: ids.map(scored) };
    }
    for await (const { ids, end } of decodeIds(model, withBos(read), settings)) yield { tokens: ids.map(scored), end };
  } catch (error) {
    // The request has been checked, so what the library blames on its input is a fault of the model.
    throw error instanceof InputError ? new Error(error.message, { cause: error }) : error;
  }
}
