// A conversation as ids: BOS, then for each turn a letter for its role, its text and END_OF_TURN.
import { kindOf } from './arguments.js';
import { InputError } from './errors.js';
import { BOS, BYTE_OFFSET, decode, type Text, toBytes } from './vocabulary.js';

/** No byte has this id, so no text can end a turn or begin one. */
export const END_OF_TURN = 3;

/** One turn of a chat. */
export interface Message {
  role: 'system' | 'user' | 'assistant' | 'tool';
  content: Text;
  /** False for an answer that is only context: it is neither learnt nor scored. */
  train?: boolean;
}

const idOf = (letter: string): number => letter.charCodeAt(0) + BYTE_OFFSET;
const ROLE_IDS = new Map<Message['role'], number>([
  ['system', idOf('s')],
  ['user', idOf('u')],
  ['assistant', idOf('a')],
  ['tool', idOf('t')],
]);
const ROLES = new Map([...ROLE_IDS].map(([role, id]) => [id, role]));

/** The ids of whole turns. With `open`, an assistant's turn begins after them, for a model to fill. */
export function encodeTurns(messages: readonly Message[], open = false): Int32Array {
  const turns = messages.map((message, i) => {
    const role = ROLE_IDS.get(message?.role);
    if (role !== undefined) return { role, bytes: toBytes(message.content) };
    const found = typeof message?.role === 'string' ? `has the role "${message.role}"` : `is ${kindOf(message)}`;
    throw new InputError(
      `Message ${i + 1} ${found}. It needs a content, and a role among ${[...ROLE_IDS.keys()].join(', ')}.`,
    );
  });
  const ids = new Int32Array(turns.reduce((sum, { bytes }) => sum + bytes.length + 2, open ? 2 : 1));
  let at = 0;
  ids[at++] = BOS;
  for (const { role, bytes } of turns) {
    ids[at++] = role;
    for (let i = 0; i < bytes.length; i++) ids[at++] = bytes[i] + BYTE_OFFSET;
    ids[at++] = END_OF_TURN;
  }
  if (open) ids[at] = ROLE_IDS.get('assistant') as number;
  return ids;
}

/** @internal The whole turns of `encodeTurns`' ids. A turn's text runs from `start` to the END_OF_TURN at `end`. */
export function turnsOf(ids: Int32Array): { role: Message['role']; start: number; end: number }[] {
  const turns = [];
  for (let at = 1, end = ids.indexOf(END_OF_TURN); end > at; at = end + 1, end = ids.indexOf(END_OF_TURN, at)) {
    turns.push({ role: ROLES.get(ids[at]) as Message['role'], start: at + 1, end });
  }
  return turns;
}

/** The messages that `encodeTurns` has made into ids. */
export const decodeTurns = (ids: Int32Array): Message[] =>
  turnsOf(ids).map(({ role, start, end }) => ({ role, content: decode(ids.subarray(start, end)) }));
