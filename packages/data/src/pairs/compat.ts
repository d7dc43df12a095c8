// How version 0.1 spelled a record as messages. A run that it began can only go on with the very same examples.
// Nothing is checked here: those records were accepted once, and the run compares a digest of the result.
import type { Message } from '@entropy-moe/core';
import { fieldOf } from '../common/fields.js';
import type { PairRequest } from '../common/options.js';
import { CHAT_FIELDS, namesFields } from './layouts.js';
import { roleOf, type TextMessage } from './messages.js';
import type { ReadPair } from './reader.js';

const textOf = (value: unknown): string =>
  Array.isArray(value) ? value.map((part) => fieldOf(part, 'text') ?? part).join('') : String(value ?? '');

function chatOf(value: unknown): TextMessage[] {
  const list: unknown[] = (typeof value === 'string' ? JSON.parse(value || 'null') : value) ?? [];
  return list.map((item) => {
    const content = fieldOf(item, 'content');
    return { role: roleOf(item) ?? 'user', content: textOf(content === undefined ? fieldOf(item, 'value') : content) };
  });
}

function turnsOf(record: unknown, request: PairRequest): TextMessage[] {
  const [prompt, completion] = [String(request.promptField ?? 'prompt'), request.completionField ?? 'completion'];
  const has = (field: string): boolean => fieldOf(record, field) !== undefined;
  const side = (field: string, role: Message['role']): TextMessage[] => {
    const value = fieldOf(record, field);
    const isChat = Array.isArray(value) && fieldOf(value[0], 'role') !== undefined;
    return isChat ? chatOf(value) : [{ role, content: textOf(value) }];
  };
  if (namesFields(request) || (has(prompt) && has(completion))) {
    return [...side(prompt, 'user'), ...side(completion, 'assistant')];
  }
  const chat = CHAT_FIELDS.find(has);
  if (chat) return chatOf(fieldOf(record, chat));
  const parts = ['instruction', 'input'].map((field) => textOf(fieldOf(record, field)));
  return [{ role: 'user', content: parts.filter(Boolean).join('\n\n') }, ...side('output', 'assistant')];
}

export const compatReader =
  (request: PairRequest): ReadPair =>
  ({ value }) => {
    const system = namesFields(request) ? undefined : fieldOf(value, 'system');
    const turns = turnsOf(value, request);
    if (typeof system === 'string' && turns[0]?.role !== 'system') turns.unshift({ role: 'system', content: system });
    const end = turns.findLastIndex(({ role, content }) => role === 'assistant' && content !== '') + 1;
    return turns.slice(0, end).filter(({ role, content }) => role !== 'system' || content !== '');
  };
