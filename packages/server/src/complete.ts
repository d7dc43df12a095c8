// Runs the model for one completion.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type BltModel, logSoftmax, Session, StopFilter, sampleId } from '@entropy-moe/blt-model';
import { BOS, BYTE_OFFSET, type Random, VOCAB_SIZE } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import type { CompletionRequest } from './request.js';
import { Speller, tokenName } from './tokens.js';

export interface Token {
  id: number;
  /** The characters that it completes. */
  text: string;
  offset: number;
  /** Null for a BOS that opens the prompt, which nothing predicts. */
  logProb: number | null;
  top: Record<string, number> | null;
}

export interface Piece {
  tokens: Token[];
  /** Only on the last piece. `generated` includes the tokens of a stop string. */
  end?: { reason: 'stop' | 'length'; generated: number };
}

/** Prompt ids fed between two looks at whether the client is still there. */
const CHUNK = 512;

function topOf(logProbs: Float32Array, count: number, chosen: number): Record<string, number> {
  const ids: number[] = [];
  while (ids.length < count) {
    let best = -1;
    for (let id = 0; id < VOCAB_SIZE; id++) {
      if ((best < 0 || logProbs[id] > logProbs[best]) && !ids.includes(id)) best = id;
    }
    ids.push(best);
  }
  return Object.fromEntries([...ids, chosen].map((id) => [tokenName(id), logProbs[id]]));
}

/** Yields the echoed prompt, then tokens as soon as they cannot be part of a stop string. Throws once `signal` aborts. */
export async function* complete(
  model: BltModel,
  prompt: Int32Array,
  request: CompletionRequest,
  random: Random,
  signal: AbortSignal,
): AsyncGenerator<Piece> {
  const { echo, logprobs, maxTokens, sampling, stops } = request;
  const session = new Session(model);
  const speller = new Speller();
  const tokenOf = (id: number, logProbs?: Float32Array): Token => ({
    id,
    ...speller.push(id),
    logProb: logProbs ? logProbs[id] : null,
    top: logProbs && logprobs !== null ? topOf(logProbs, logprobs, id) : null,
  });
  const allLogits = async (ids: Int32Array): Promise<Float32Array> => {
    const { logits, routes } = await session.feed(ids);
    return (logits.data() as Promise<Float32Array>).finally(() => tf.dispose([logits, routes]));
  };
  /** A single id is decoded together with those of other completions. */
  const feed = async (ids: Int32Array | number): Promise<Float32Array> => {
    // The model may never give way by itself, and only then can a closed connection be noticed.
    await nextTurn();
    signal.throwIfAborted();
    const values = await (typeof ids === 'number' ? session.next(ids) : allLogits(ids));
    // Not the client's fault, so no InputError. A scored prompt would otherwise get nulls.
    if (values.every(Number.isFinite)) return values;
    throw new Error("The model's logits are NaN or infinite. Its weights are damaged.");
  };

  try {
    const ids = prompt[0] === BOS ? prompt : Int32Array.from([BOS, ...prompt]);
    if (ids === prompt && echo) yield { tokens: [tokenOf(BOS)] };
    const scoresPrompt = echo && logprobs !== null;
    let logits: Float32Array = new Float32Array(0);
    for (let at = 0; at < ids.length; at += CHUNK) {
      logits = await feed(ids.subarray(at, at + CHUNK));
      const tokens = Array.from(ids.subarray(at + 1, at + 1 + CHUNK), (id, t) =>
        tokenOf(id, scoresPrompt ? logSoftmax(logits.subarray(t * VOCAB_SIZE, (t + 1) * VOCAB_SIZE)) : undefined),
      );
      if (echo && tokens.length > 0) yield { tokens };
    }

    const held = new StopFilter<Token>(stops);
    for (let generated = 1; generated <= maxTokens; generated++) {
      const logProbs = logSoftmax(logits.subarray(-VOCAB_SIZE));
      const id = sampleId(logProbs, sampling, random);
      if (held.push(id, tokenOf(id, logProbs)) || id < BYTE_OFFSET) {
        return yield { tokens: held.release(true), end: { reason: 'stop', generated } };
      }
      if (generated === maxTokens) break;
      const tokens = held.release();
      if (tokens.length > 0) yield { tokens };
      logits = await feed(id);
    }
    yield { tokens: held.release(true), end: { reason: 'length', generated: maxTokens } };
  } finally {
    session.dispose();
  }
}
