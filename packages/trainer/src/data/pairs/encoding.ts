// How a corpus keeps an example: as `encodeTurns` writes it, then EOS, with a mark on each answer that is only context.
import { BYTE_OFFSET, decode, EOS, encodeTurns, type Message, turnsOf } from '@entropy-moe/core';

/** Added to the id of the turn's role. It is far above the vocabulary, and no model ever sees it. */
const CONTEXT_ONLY = 0x8000;

/** Its text runs from `start` up to `end`. */
export type Turn = ReturnType<typeof turnsOf>[number] & { learnt: boolean };

export interface EncodedExample {
  /** As the model sees them. */
  ids: Int32Array;
  turns: Turn[];
}

export function storeExample(messages: readonly Message[]): Int32Array {
  const ids = encodeTurns(messages);
  const stored = new Int32Array(ids.length + 1).fill(EOS);
  stored.set(ids);
  for (const [i, { role, start }] of turnsOf(ids).entries()) {
    if (role === 'assistant' && messages[i].train === false) stored[start - 1] |= CONTEXT_ONLY;
  }
  return stored;
}

export const withoutMarks = (stored: Int32Array): Int32Array => stored.map((id) => id & ~CONTEXT_ONLY);

export function readExample(stored: Int32Array): EncodedExample {
  const ids = withoutMarks(stored);
  const turns = turnsOf(ids).map((turn) => ({
    ...turn,
    learnt: turn.role === 'assistant' && stored[turn.start - 1] < CONTEXT_ONLY,
  }));
  return { ids, turns };
}

export const messagesOf = ({ ids, turns }: EncodedExample): Message[] =>
  turns.map(({ role, start, end, learnt }) => ({
    role,
    content: decode(ids.subarray(start, end)),
    ...(role === 'assistant' && !learnt && { train: false }),
  }));

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** `ids` are all bytes. */
export function textOf(ids: Int32Array): string {
  const bytes = new Uint8Array(ids.length);
  for (let t = 0; t < ids.length; t++) bytes[t] = ids[t] - BYTE_OFFSET;
  return utf8.decode(bytes);
}
