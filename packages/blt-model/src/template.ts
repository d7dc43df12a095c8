import { encode, encodeTurns, InputError, type Message, type Text } from '@entropy-moe/core';
import type { BltConfig, Template } from './config.js';

/** The ways in which a task model can see its examples. */
export type TemplateName = 'plain' | 'aligned' | 'labels';

/** @internal */
export const templateName = ({ spelling }: Pick<Template, 'spelling'>): TemplateName => spelling?.kind ?? 'plain';

/** A text, or the messages of a chat so far. */
export type Prompt = Text | Message[];

export const isChat = (prompt: Prompt): prompt is Message[] =>
  Array.isArray(prompt) && typeof prompt[0] === 'object' && !ArrayBuffer.isView(prompt[0]);

/**
 * A prompt as the ids that `decodeIds` takes. A text is one turn of the user's. A `plain` model reads these very ids and
 * writes its answer after them; the other templates spell the turns in their own way.
 */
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

/** The ids that a model reads before it writes: its template applied to the prompt, or BOS and the text. */
export function promptIds({ template }: BltConfig, prompt: Prompt): Int32Array {
  if (template) return applyTemplate(template, prompt);
  if (!isChat(prompt)) return encode(prompt);
  throw new InputError(
    'This model was trained on plain text, so its prompt must be a text and not a list of messages.',
  );
}

/** A prompt is far longer than those in training if it has twice the bytes of the longest, and this many more. */
const PROMPT_MARGIN = 8;

/** @internal Sentences for the user about a prompt: that a model with a template has seen none nearly as long. */
export function promptWarnings({ template, contextBytes }: BltConfig, prompt: Prompt): string[] {
  if (!template) return [];
  // What the template puts around every prompt, such as a long system message, says nothing about this one.
  const frame = applyTemplate(template, '').length;
  const bytes = applyTemplate(template, prompt).length - frame;
  const known = template.longestPrompt !== undefined;
  const longest = Math.max(0, (template.longestPrompt ?? contextBytes) - frame);
  if (bytes <= (known ? 2 * longest + PROMPT_MARGIN : longest)) return [];
  const [given, most] = [bytes, longest].map((count) => count.toLocaleString('en-US'));
  return [
    `The prompt has ${given} bytes, and none in training had more than ${most}, so the answer may well be wrong.`,
  ];
}
