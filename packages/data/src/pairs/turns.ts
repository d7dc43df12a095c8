// One record as a list of messages: its system message, earlier turns, prompt and completion.
import { InputError, type Message } from '@entropy-moe/core';
import { describe, fieldOf, listNames, printable } from '../common/fields.js';
import { parseExactly } from '../common/json.js';
import type { PlacedRecord } from '../common/options.js';
import { keysOf } from '../common/values.js';
import { asContext, contentOf, isEmpty, isMessage, messagesOf, roleOf, type TextMessage } from './messages.js';
import type { RecordPlan } from './record-plan.js';

export type ObjectRecord = PlacedRecord & { value: Record<string, unknown> };

const FIELD_BREAK = '\n\n';

const isSame = (a: TextMessage, b?: TextMessage): boolean =>
  a.role === b?.role && a.content.trim() === b.content.trim();

/**
 * Only the completion is learnt. In data on preferences it often repeats the conversation up to the answer, and
 * that part is then the prompt.
 */
function joinSides(prompt: TextMessage[], completion: TextMessage[]): TextMessage[] {
  const asked = prompt.filter(({ role }) => role !== 'system');
  const start = asked.some(({ role }) => role === 'user')
    ? completion.findIndex((_, at) => asked.every((message, i) => isSame(message, completion[at + i])))
    : -1;
  if (start < 0) return [...prompt.map(asContext), ...completion];
  const system = completion[0].role === 'system' ? [] : prompt.filter(({ role }) => role === 'system');
  return [...system, ...completion.map((message, i) => (i < start + asked.length ? asContext(message) : message))];
}

/** Reads a record by its plan, and keeps track of what it leaves unused. */
export class RecordTurns {
  readonly ignored: string[] = [];
  /** How many answers have a weight other than 0 and 1. */
  weights = 0;
  hasTools = false;

  constructor(
    private readonly record: ObjectRecord,
    private readonly plan: RecordPlan,
  ) {}

  /** Without `answered`, the record needs no completion, and one in a field of its own is left out. */
  read(answered: boolean): TextMessage[] {
    const turns = this.sides(answered);
    const history = this.plan.history.flatMap((field) => this.history(field, turns));
    const leading = turns[0]?.role === 'system' ? turns.shift() : undefined;
    const system = [this.system(leading?.content), ...this.tools()].filter(Boolean).join(FIELD_BREAK);
    return [{ role: 'system', content: system } as const, ...history, ...turns].filter(
      ({ role, content }) => role !== 'system' || content !== '',
    );
  }

  private sides(answered: boolean): TextMessage[] {
    const { prompt, chat, completion } = this.plan;
    const asked = chat === undefined ? this.prompt(prompt) : this.chat(chat);
    const isAsked = chat !== undefined || prompt.length > 0;
    const isAnswered = chat !== undefined && !this.plan.isCompletionNamed && asked.at(-1)?.role === 'assistant';
    if (isAnswered && completion !== undefined) this.ignore(completion);
    const needsAnswer = answered && !isAnswered && (chat === undefined || completion !== undefined);
    const answer = needsAnswer ? this.side(completion ?? 'completion', 'assistant') : [];
    // A completion may hold the whole conversation.
    if (!isAsked && !answer.some(({ role }) => role === 'user')) this.refuseMissing('prompt', 'user');
    return needsAnswer ? joinSides(asked, answer) : asked;
  }

  private ignore(field: string): void {
    if (!isEmpty(this.record.value[field])) this.ignored.push(field);
  }

  private text(field: string): string {
    return contentOf(fieldOf(this.record.value, field), `${this.record.place}: "${printable(field)}"`);
  }

  private refuseMissing(field: string, role: Message['role']): never {
    const { place, value } = this.record;
    const flag = role === 'user' ? '--prompt-field' : '--completion-field';
    throw new InputError(
      `${place}: there is no field "${printable(field)}". Fields found: ${listNames(keysOf(value))}. Name the right one with ${flag}.`,
    );
  }

  /** A field's value, or the list that it spells as JSON. */
  private parsed(field: string): unknown {
    const value = fieldOf(this.record.value, field);
    if (typeof value !== 'string' || !/^\s*\[/.test(value)) return value;
    try {
      return parseExactly(value, this.record.place);
    } catch (error) {
      if (error instanceof InputError) return value;
      throw error;
    }
  }

  private messages(list: unknown[], field: string): TextMessage[] {
    return messagesOf(list, this.record.place, {
      onIgnored: (name) => this.ignored.push(`${field}.${name}`),
      onWeight: () => this.weights++,
    });
  }

  private chat(field: string): TextMessage[] {
    const list = this.parsed(field);
    if (isEmpty(list)) return [];
    if (Array.isArray(list)) return this.messages(list, field);
    const problem =
      typeof list === 'string'
        ? 'text that is not valid JSON. It must be a list of messages'
        : `${describe(list)}, not a list of messages`;
    throw new InputError(`${this.record.place}: "${printable(field)}" is ${problem}.`);
  }

  /** A text, or messages with roles of their own. */
  private side(field: string, role: Message['role']): TextMessage[] {
    const value = fieldOf(this.record.value, field);
    if (value === undefined) this.refuseMissing(field, role);
    const list = [this.record.hasTextCells ? this.parsed(field) : value].flat();
    // A cell is text unless it is plainly a list of messages.
    const isChat =
      typeof value === 'string' ? list.every((item) => isMessage(item) && roleOf(item)) : isMessage(list[0]);
    return isChat && list.length > 0 ? this.messages(list, field) : [{ role, content: this.text(field) }];
  }

  private prompt(fields: string[]): TextMessage[] {
    const messages: TextMessage[] = [];
    for (const field of fields) {
      const [first, ...rest] = this.side(field, 'user');
      const last = messages.at(-1);
      if (last?.role !== 'user' || first.role !== 'user') messages.push(first);
      else last.content = [last.content, first.content].filter(Boolean).join(FIELD_BREAK);
      for (const message of rest) messages.push(message);
    }
    return messages;
  }

  /** Earlier turns, as pairs of a question and its answer or as messages. */
  private history(field: string, turns: TextMessage[]): TextMessage[] {
    const list = this.parsed(field);
    const isFirstTurn = turns.filter(({ role }) => role === 'user').length === 1;
    if (Array.isArray(list) && isFirstTurn) {
      if (list.every(isMessage)) return this.messages(list, field);
      if (list.every((turn) => Array.isArray(turn) && turn.length === 2)) {
        const place = `${this.record.place}: "${printable(field)}"`;
        return list.flat().map((text, i) => ({ role: i % 2 ? 'assistant' : 'user', content: contentOf(text, place) }));
      }
    }
    this.ignore(field);
    return [];
  }

  /** A chat's own system message goes before a field. */
  private system(own = ''): string {
    let system = own;
    for (const field of this.plan.system) {
      const text = isEmpty(this.record.value[field]) ? '' : this.text(field);
      if (system === '') system = text;
      else if (text !== system) this.ignore(field);
    }
    return system;
  }

  private tools(): string[] {
    const given = this.plan.tools.filter((field) => !isEmpty(this.parsed(field)));
    this.hasTools = given.length > 0;
    return given.map((field) => this.text(field));
  }
}
