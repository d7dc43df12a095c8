// The value of one field as a text, or as messages with roles of their own.
import { InputError, type Message } from '@entropy-moe/core';
import { describe, fieldOf, foldName, listNames, printable } from '../common/fields.js';
import { compactJson, isObject, UNLABELLED } from '../common/values.js';

export type TextMessage = Message & { content: string };

/** Hears of what a message has and a model cannot use. */
export interface MessageListener {
  onIgnored(field: string): void;
  /** A weight other than 0 and 1. */
  onWeight(): void;
}

const ROLE_NAMES: Record<Message['role'], string[]> = {
  system: ['system', 'developer'],
  user: ['user', 'human'],
  assistant: ['assistant', 'gpt', 'chatgpt', 'model', 'bot'],
  tool: ['tool', 'function', 'observation'],
};
const ROLES = Object.keys(ROLE_NAMES) as Message['role'][];

/** What trainers call the field of a message that is 0 or false if it is not to be learnt. */
const LEARN_FIELDS = ['weight', 'train', 'training', 'loss', 'loss_mask', 'loss_weight', 'step_loss_mask'];
const CALL_FIELDS = ['tool_calls', 'function_call'];
const TEXT_PART = /^((input|output)_)?text$/;
const OTHER_PART = /^((input|output)_)?(image|audio|video|file|document)(_url)?$|^tool_(use|call|result)$/;

/** Tables give every row every field, so one with nothing in it counts as absent. */
export const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);

/** A truth value or a number as a number, also if it is spelled as text; NaN for all else. */
export function numberOf(value: unknown): number {
  const text = Array.isArray(value) || isObject(value) ? '' : foldName(String(value));
  return text === 'true' ? 1 : text === 'false' ? 0 : Number(text || Number.NaN);
}

const roleNameOf = (item: unknown): string => compactText(fieldOf(item, 'role') ?? fieldOf(item, 'from')) ?? '';

export function roleOf(item: unknown): Message['role'] | undefined {
  const name = foldName(roleNameOf(item));
  return ROLES.find((role) => ROLE_NAMES[role].includes(name));
}

function compactText(value: unknown): string | undefined {
  if (value === null || value === undefined || value === UNLABELLED) return '';
  if (typeof value === 'number' && !Number.isFinite(value)) return '';
  return typeof value === 'string' ? value : compactJson(value);
}

const typeOf = (part: unknown): string => compactText(fieldOf(part, 'type')) ?? '';
const hasText = (part: unknown): boolean => typeof fieldOf(part, 'text') === 'string';
const isPart = (item: unknown): boolean =>
  (TEXT_PART.test(typeOf(item)) && hasText(item)) || OTHER_PART.test(typeOf(item));
const isBareText = (item: unknown): boolean => hasText(item) && Object.keys(item as object).length === 1;

function joinParts(parts: unknown[], place: string): string {
  const textOf = (part: unknown): unknown => {
    if (typeof part === 'string') return part;
    if (hasText(part)) return fieldOf(part, 'text');
    const kind = typeOf(part);
    const found = kind ? `of type "${printable(kind.slice(0, 60))}"` : `that is ${describe(part)}`;
    throw new InputError(`${place} has a part ${found}. Only text can be learnt: remove the part or the record.`);
  };
  return parts.map(textOf).join('');
}

/** A text as it is, text parts joined, and anything else as its compact JSON. What is missing is the empty text. */
export function contentOf(value: unknown, place: string): string {
  if (Array.isArray(value) && value.length > 0 && value.every(isPart)) return joinParts(value, place);
  const text = compactText(value);
  if (text === undefined) throw new InputError(`${place} holds binary data. Only text can be learnt.`);
  return text;
}

/** Whether a value is meant as a message, though it may be a faulty one. */
export function isMessage(item: unknown): boolean {
  const has = (field: string): boolean => fieldOf(item, field) !== undefined;
  return (
    (has('role') && has('content')) || (roleOf(item) !== undefined && ['content', 'value', ...CALL_FIELDS].some(has))
  );
}

function isLearnt(
  item: Record<string, unknown>,
  role: Message['role'],
  place: string,
  listener: MessageListener,
): boolean {
  let learnt = true;
  for (const [key, value] of Object.entries(item)) {
    const field = foldName(key);
    if (isEmpty(value) || ['role', 'from', 'content', 'value'].includes(field)) continue;
    if (CALL_FIELDS.includes(field)) {
      throw new InputError(`${place} calls a tool. Write the call into its "content" as text, or remove the record.`);
    }
    const number = numberOf(value);
    const weight = field === 'masked' ? 1 - number : LEARN_FIELDS.includes(field) ? number : Number.NaN;
    if (weight <= 0) learnt = false;
    else if (Number.isNaN(weight)) listener.onIgnored(key);
    else if (weight !== 1 && role === 'assistant') listener.onWeight();
  }
  return learnt;
}

function messageOf(item: unknown, place: string, listener: MessageListener): TextMessage {
  if (!isObject(item)) throw new InputError(`${place} is ${describe(item)}. It must have a "role" and a "content".`);
  const role = roleOf(item);
  if (!role) {
    const name = roleNameOf(item);
    const found = name ? `the role "${printable(name.slice(0, 60))}"` : 'no "role"';
    throw new InputError(`${place} has ${found}. The roles are ${ROLES.join(', ')}.`);
  }
  const learnt = isLearnt(item, role, place, listener);
  const values = ['content', 'value'].map((field) => fieldOf(item, field)).filter((value) => value !== undefined);
  if (values.length === 0)
    throw new InputError(`${place} has no "content". Its fields: ${listNames(Object.keys(item))}.`);
  const value = values[0] ?? values[1];
  const hasParts = Array.isArray(value) && (value.some(isPart) || value.every(isBareText));
  const message = { role, content: hasParts ? joinParts(value, place) : contentOf(value, place) };
  return learnt ? message : asContext(message);
}

export const messagesOf = (list: unknown[], place: string, listener: MessageListener): TextMessage[] =>
  list.map((item, i) => messageOf(item, `${place}: message ${i + 1}`, listener));

/** The same message, but not to be learnt. */
export const asContext = (message: TextMessage): TextMessage =>
  message.role === 'assistant' ? { ...message, train: false } : message;
