// lm-evaluation-harness scores a choice by sending it joined to its prompt, and adding up the last log-probabilities.
// A model with a template must know where the answer begins, and the request does not say. So every place is tried.
import { type BltModel, scoreContinuations } from '@entropy-moe/blt-model';
import { decode } from '@entropy-moe/core';

/** Bytes at the end of a text that may be its answer. The work grows with this times the length of the text. */
const LONGEST_ANSWER = 128;
const SPACE = 0x20;

/**
 * One number for each of the last ids of a text. From any of them to the end, they add up to the log-probability of
 * that rest as the whole answer to what stands before it. A space between the two may be left out of the answer.
 */
export async function answerShares(model: BltModel, ids: Int32Array, signal?: AbortSignal): Promise<number[]> {
  const bytes = decode(ids);
  const longest = Math.min(LONGEST_ANSWER, model.config.template?.longestAnswer ?? LONGEST_ANSWER);
  const totals: number[] = [];
  for (let start = Math.max(0, bytes.length - longest - 1); start < bytes.length; start++) {
    signal?.throwIfAborted();
    const answers = [bytes.subarray(start), ...(bytes[start] === SPACE ? [bytes.subarray(start + 1)] : [])];
    const { logProbs } = await scoreContinuations(model, bytes.subarray(0, start), answers);
    totals.push(Math.max(...logProbs));
  }
  return totals.map((total, i) => total - (totals[i + 1] ?? 0));
}
