// Records that hold a prompt with its completion, or a whole chat. Every layout becomes one list of messages.
import { InputError, type Message } from '@entropy-moe/core';
import { describe, fieldOf, findName, foldName, isObject, listNames, printable } from '../common/fields.js';
import type { PairFields, PlacedRecord } from '../common/options.js';

export type TextMessage = Message & { content: string };

const CHAT_FIELDS = ['messages', 'conversations', 'conversation'];
const ROLE_NAMES: Record<Message['role'], string[]> = {
  system: ['system', 'developer'],
  user: ['user', 'human'],
  assistant: ['assistant', 'gpt', 'chatgpt', 'model', 'bot'],
  tool: ['tool', 'function', 'observation'],
};

export const namesFields = ({ promptField, completionField }: PairFields): boolean =>
  promptField !== undefined || completionField !== undefined;

/** The columns by which the header of a table of pairs is known. */
export function pairColumns(fields: PairFields): string[] {
  const { promptField = 'prompt', completionField = 'completion' } = fields;
  return [promptField, completionField, ...(namesFields(fields) ? [] : ['instruction', 'output'])];
}

/** Whether a record or a table with these fields is read as a pair. A text field wins, unless the user named others. */
export function holdsPair(names: readonly string[], textField: string, fields: PairFields): boolean {
  const has = (name: string): boolean => findName(names, name) !== undefined;
  if (namesFields(fields)) return true;
  if (textField !== 'text' || has(textField)) return false;
  return ['prompt', 'instruction', ...CHAT_FIELDS].some(has);
}

export const holdsChat = (value: unknown): boolean => CHAT_FIELDS.some((name) => Array.isArray(fieldOf(value, name)));

/** A number or a truth value is its spelling, as it would be in a CSV file. */
function contentOf(value: unknown, place: string): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  if (!Array.isArray(value)) throw new InputError(`${place} is ${describe(value)}, not text.`);
  const textOf = (part: unknown): string => {
    const text = isObject(part) ? fieldOf(part, 'text') : part;
    if (typeof text === 'string') return text;
    const kind = fieldOf(part, 'type');
    const found = typeof kind === 'string' ? `of type "${printable(kind.slice(0, 60))}"` : `that is ${describe(part)}`;
    throw new InputError(`${place} has a part ${found}. Only text can be learnt: remove the part or the record.`);
  };
  return value.map(textOf).join('');
}

function messageOf(item: unknown, place: string): TextMessage {
  if (!isObject(item)) throw new InputError(`${place} is ${describe(item)}. It must have a "role" and a "content".`);
  const name = String(fieldOf(item, 'role') ?? fieldOf(item, 'from') ?? '');
  const roles = Object.keys(ROLE_NAMES) as Message['role'][];
  const role = roles.find((known) => ROLE_NAMES[known].includes(foldName(name)));
  if (!role) {
    const found = name ? `the role "${printable(name.slice(0, 60))}"` : 'no "role"';
    throw new InputError(`${place} has ${found}. The roles are ${roles.join(', ')}.`);
  }
  const calls = fieldOf(item, 'tool_calls') ?? fieldOf(item, 'function_call');
  if (calls && !(Array.isArray(calls) && calls.length === 0)) {
    throw new InputError(`${place} calls a tool. Write the call into its "content" as text, or remove the record.`);
  }
  if (fieldOf(item, 'weight') === 0) {
    throw new InputError(`${place} has the weight 0, but every answer is learnt. Remove the weight or the record.`);
  }
  const [content] = ['content', 'value'].map((field) => fieldOf(item, field)).filter((value) => value !== undefined);
  if (content === undefined)
    throw new InputError(`${place} has no "content". Its fields: ${listNames(Object.keys(item))}.`);
  return { role, content: contentOf(content, place) };
}

/** In a CSV file the list is JSON in a cell. */
function chatOf(value: unknown, field: string, place: string): TextMessage[] {
  let list = value === '' ? null : value;
  try {
    if (typeof list === 'string') list = JSON.parse(list);
  } catch {
    throw new InputError(`${place}: "${field}" is text that is not valid JSON. It must be a list of messages.`);
  }
  if (list === null) return [];
  if (!Array.isArray(list)) throw new InputError(`${place}: "${field}" is ${describe(list)}, not a list of messages.`);
  return list.map((item, i) => messageOf(item, `${place}: message ${i + 1}`));
}

/** One side of a pair: a text, or messages with roles of their own. */
function sideOf(record: Record<string, unknown>, field: string, role: Message['role'], place: string): TextMessage[] {
  const value = fieldOf(record, field);
  if (value === undefined) {
    const found = `Fields found: ${listNames(Object.keys(record))}`;
    const flag = role === 'user' ? '--prompt-field' : '--completion-field';
    throw new InputError(
      `${place}: there is no field "${printable(field)}". ${found}. Name the right one with ${flag}.`,
    );
  }
  if (Array.isArray(value) && fieldOf(value[0], 'role') !== undefined) return chatOf(value, field, place);
  return [{ role, content: contentOf(value, `${place}: "${printable(field)}"`) }];
}

function turnsIn(record: Record<string, unknown>, place: string, fields: PairFields, answered: boolean): TextMessage[] {
  const { promptField = 'prompt', completionField = 'completion' } = fields;
  const has = (field: string): boolean => fieldOf(record, field) !== undefined;
  const answer = (field: string): TextMessage[] => (answered ? sideOf(record, field, 'assistant', place) : []);
  const isPlain = namesFields(fields) || (has(promptField) && (!answered || has(completionField)));
  const chat = isPlain ? undefined : CHAT_FIELDS.find(has);
  if (chat) return chatOf(fieldOf(record, chat), chat, place);
  if (isPlain || !has('instruction'))
    return [...sideOf(record, promptField, 'user', place), ...answer(completionField)];
  const parts = ['instruction', 'input'].map((field) => contentOf(fieldOf(record, field), `${place}: "${field}"`));
  return [{ role: 'user', content: parts.filter(Boolean).join('\n\n') }, ...answer('output')];
}

/** A record's messages, with a `system` field of its own in front. Without `answered`, it needs no completion. */
export function messagesOf({ value, place }: PlacedRecord, fields: PairFields, answered = true): TextMessage[] {
  if (!isObject(value))
    throw new InputError(`${place}: the record is ${describe(value)}, not an object with a prompt.`);
  const system = namesFields(fields) ? undefined : fieldOf(value, 'system');
  const turns = turnsIn(value, place, fields, answered);
  if (typeof system === 'string' && turns[0]?.role !== 'system') turns.unshift({ role: 'system', content: system });
  return turns.filter(({ role, content }) => role !== 'system' || content !== '');
}

/** The messages up to the last answer that has a text; none if there is no such answer. */
export const upToLastAnswer = (messages: TextMessage[]): TextMessage[] =>
  messages.slice(0, messages.findLastIndex(({ role, content }) => role === 'assistant' && content !== '') + 1);
