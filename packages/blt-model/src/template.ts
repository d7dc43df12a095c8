import { encodeTurns, InputError, type Message, type Text } from '@entropy-moe/core';
import type { Template } from './config.js';

/** A text, or the messages of a chat so far. */
export type Prompt = Text | Message[];

export const isChat = (prompt: Prompt): prompt is Message[] =>
  Array.isArray(prompt) && typeof prompt[0] === 'object' && !ArrayBuffer.isView(prompt[0]);

/** The ids after which a model with this template writes its answer. A text is one turn of the user's. */
export function applyTemplate({ history, system, defaultSystem }: Template, prompt: Prompt): Int32Array {
  const given: Message[] = isChat(prompt) ? prompt : [{ role: 'user', content: prompt }];
  // Faults are named by their place among the messages as given.
  encodeTurns(given);
  const isSystem = ({ role }: Message): boolean => role === 'system';
  if (given.at(-1)?.role === 'assistant') {
    throw new InputError("The last message is the assistant's, so there is nothing to answer. End with the user's.");
  }
  const asked = given.findLastIndex(({ role }) => role === 'assistant');
  const kept = given.filter((message, i) => (isSystem(message) ? system : history || i > asked));
  if (defaultSystem !== null && !kept.some(isSystem)) kept.unshift({ role: 'system', content: defaultSystem });
  return encodeTurns(kept, true);
}
