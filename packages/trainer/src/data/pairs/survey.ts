// One pass over a corpus of examples, which notes all that the split, the template and the warnings need of each.
import { EOS } from '@entropy-moe/core';
import { CHUNK, type IdStream } from '../../batches/stream.js';
import { readExample, textOf } from './encoding.js';
import type { Span } from './examples.js';

export interface Surveyed extends Span {
  /** Hashes of all before the first answer that is learnt, of that answer, and of the whole. */
  promptKey: number;
  answerKey: number;
  key: number;
  /** Where that answer lies in the example. All before it is the prompt. */
  answerStart: number;
  answerEnd: number;
  /** Over all the answers that are learnt: the most ids before one, and the most in one. */
  longestPrompt: number;
  longestAnswer: number;
  hasHistory: boolean;
  /** Besides any system message, it is one turn of the user's and the answer. */
  isPair: boolean;
  /** Its system messages, joined. */
  system: string | null;
}

function hashOf(ids: Int32Array): number {
  let hash = 0;
  for (let t = 0; t < ids.length; t++) hash = Math.imul((hash ^ (hash >>> 15)) + ids[t], 0x9e3779b1);
  return Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) >>> 0;
}

function describe(stored: Int32Array, start: number): Surveyed | undefined {
  const { ids, turns } = readExample(stored);
  const answers = turns.filter(({ learnt }) => learnt);
  if (answers.length === 0) return undefined;
  const [{ start: answerStart, end: answerEnd }] = answers;
  const systems = turns.filter(({ role }) => role === 'system');
  return {
    start,
    length: ids.length,
    promptKey: hashOf(ids.subarray(0, answerStart)),
    answerKey: hashOf(ids.subarray(answerStart, answerEnd)),
    key: hashOf(ids),
    answerStart,
    answerEnd,
    longestPrompt: answers[answers.length - 1].start,
    longestAnswer: answers.reduce((most, turn) => Math.max(most, turn.end - turn.start), 0),
    hasHistory: turns.filter(({ role }) => role === 'assistant').length > 1,
    isPair: turns.length === systems.length + 2 && turns.at(-2)?.role === 'user' && turns.at(-1) === answers[0],
    system: systems.length > 0 ? systems.map((turn) => textOf(ids.subarray(turn.start, turn.end))).join('\n') : null,
  };
}

/** The examples that have something to learn. */
export function survey(corpus: IdStream): Surveyed[] {
  const found: Surveyed[] = [];
  for (let at = 0, size = CHUNK; at < corpus.length; ) {
    const chunk = corpus.read(at, Math.min(at + size, corpus.length));
    let from = 0;
    for (let end = chunk.indexOf(EOS) + 1; end > 0; from = end, end = chunk.indexOf(EOS, end) + 1) {
      const example = describe(chunk.subarray(from, end), at + from);
      if (!example) continue;
      // One copy of a system message serves all the examples in a row that have it.
      const last = found.at(-1)?.system;
      if (example.system === last) example.system = last;
      found.push(example);
    }
    [at, size] = [at + from, from === 0 ? 2 * size : CHUNK];
  }
  return found;
}

export const largest = (examples: Surveyed[], measure: 'length' | 'longestPrompt' | 'longestAnswer'): number =>
  examples.reduce((most, example) => Math.max(most, example[measure]), 0);
