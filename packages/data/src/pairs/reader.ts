// Turns records into examples, and says what of them is not learnt.
import { InputError } from '@entropy-moe/core';
import { describe, fieldOf, foldName, printable } from '../common/fields.js';
import type { Finding, Notes } from '../common/notes.js';
import type { PairRequest, PlacedRecord } from '../common/options.js';
import { byPlace, isObject, keysOf, UNLABELLED } from '../common/values.js';
import { FINDINGS } from './findings.js';
import { isUsualAnswer } from './layouts.js';
import { asContext, isEmpty, numberOf, type TextMessage } from './messages.js';
import { planOf, type RecordPlan } from './record-plan.js';
import { type ObjectRecord, RecordTurns } from './turns.js';

/** A record's messages, up to the last answer that is learnt; none if it is skipped. `file` is for notes. */
export type ReadPair = (record: PlacedRecord, file: string) => TextMessage[];

type Found = (finding: Finding, details?: string[]) => void;

/** A list is a row without a header. */
export const fieldsOf = (value: unknown): unknown => (Array.isArray(value) ? byPlace(value) : value);

/** `work`, which is done again only when the names differ from the last ones. */
export function byNames<Result>(work: (names: readonly string[]) => Result): (names: readonly string[]) => Result {
  let last: { names: readonly string[]; result: Result } | undefined;
  return (names) => {
    const isSame = last?.names.length === names.length && last.names.every((name, i) => name === names[i]);
    if (!last || !isSame) last = { names, result: work(names) };
    return last.result;
  };
}

/** The paths at and below `path` that hold something, and that no side of the pair reaches into. */
function unusedIn(value: unknown, path: string, sides: string[]): string[] {
  const folded = foldName(path);
  if (isEmpty(value) || sides.includes(folded)) return [];
  if (!isObject(value) || !sides.some((side) => side.startsWith(`${folded}.`))) return [path];
  return keysOf(value).flatMap((key) => unusedIn(value[key], `${path}.${key}`, sides));
}

export class PairReader {
  private readonly planOf: (names: readonly string[]) => RecordPlan;

  constructor(
    request: PairRequest,
    private readonly notes: Notes,
  ) {
    this.planOf = byNames((names) => planOf(names, request));
  }

  /** What a record asks, without its last answers. */
  prompt(given: PlacedRecord): TextMessage[] {
    const { record, plan } = this.open(given);
    const messages = new RecordTurns(record, plan).read(false);
    return messages
      .slice(0, messages.findLastIndex(({ role }) => role !== 'assistant') + 1)
      .map(({ role, content }) => ({ role, content }));
  }

  readonly read: ReadPair = (given, file) => {
    const { record, plan } = this.open(given);
    const found: Found = (finding, details) => this.notes.found(finding, file, details);
    if (plan.choice) found(FINDINGS.chosen, [plan.choice]);
    if (this.isRejected(record, plan, found)) return [];
    const turns = new RecordTurns(record, plan);
    const messages = turns.read(true);
    this.noteUnused(record, plan, turns, found);

    const isAnswer = ({ role, content }: TextMessage): boolean => role === 'assistant' && content !== '';
    const end = messages.findLastIndex((message) => isAnswer(message) && message.train !== false) + 1;
    const completion = plan.completion === undefined ? undefined : fieldOf(record.value, plan.completion);
    // Earlier turns alone do not make an example of a record whose own answer is missing.
    if (end === 0 || (plan.chat === undefined && messages.at(-1)?.content === '')) {
      const isMasked = messages.some(isAnswer) && messages.at(-1)?.content !== '';
      found(FINDINGS[completion === UNLABELLED ? 'unlabelled' : isMasked ? 'allContext' : 'unanswered']);
      return [];
    }
    if (/^labels?$/i.test(plan.completion ?? '') && messages[end - 1].content === '-1')
      found(FINDINGS.perhapsUnlabelled);
    const example = messages.slice(0, end).map((message) => (isAnswer(message) ? message : asContext(message)));
    for (const { train } of example) if (train === false) found(FINDINGS.context);
    if (example.every(({ role, content }) => role === 'assistant' || content === '')) found(FINDINGS.emptyPrompt);
    return example;
  };

  private open(given: PlacedRecord): { record: ObjectRecord; plan: RecordPlan } {
    const value = fieldsOf(given.value);
    if (!isObject(value)) {
      throw new InputError(`${given.place}: the record is ${describe(value)}, not an object with a prompt.`);
    }
    return { record: { ...given, value }, plan: this.planOf(keysOf(value)) };
  }

  /** Beside other fields than the usual ones, `label` and `weight` may mean anything, and so may a label of 0. */
  private isRejected({ value }: ObjectRecord, plan: RecordPlan, found: Found): boolean {
    const isUsual = plan.chat !== undefined || isUsualAnswer(plan.completion ?? '');
    for (const field of plan.verdicts) {
      const [name, number] = [foldName(field), numberOf(value[field])];
      if (isEmpty(value[field]) || number === 1) continue;
      if (number !== 0) {
        found(FINDINGS.ignored, [field]);
        continue;
      }
      const spelling = foldName(String(value[field]));
      const isSure = name === 'kto_tag' || (isUsual && (name === 'weight' || spelling === 'false'));
      found(isSure ? FINDINGS.rejected : FINDINGS.perhapsRejected, [`"${printable(field)}" is ${printable(spelling)}`]);
      if (isSure) return true;
    }
    return false;
  }

  private noteUnused({ value }: ObjectRecord, plan: RecordPlan, turns: RecordTurns, found: Found): void {
    const sides = [...plan.prompt, plan.completion ?? ''].map(foldName);
    const note = (finding: Finding, fields: string[], more: string[] = []): void => {
      const unused = [...fields.flatMap((field) => unusedIn(value[field], field, sides)), ...more];
      if (unused.length > 0) found(finding, unused);
    };
    note(FINDINGS.ignored, plan.others, turns.ignored);
    note(FINDINGS.ignoredMaterial, plan.material);
    note(FINDINGS.media, plan.media);
    if (turns.hasTools) found(FINDINGS.tools);
    for (let i = 0; i < turns.weights; i++) found(FINDINGS.weights);
  }
}
