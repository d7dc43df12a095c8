// A user's own multiple-choice file.
import { InputError, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { foldAnswer, isRecord, LETTERS, text, textList } from './cells.js';
import { asQuestion, labelledFields } from './layouts.js';
import type { Question } from './task.js';

export const CUSTOM_COLUMNS = ['question', 'prompt', 'choices', 'options', 'answer', 'label'];

/** A row whose answer may be a letter, a position or a choice's text. Which, only the whole file tells. */
export interface CustomRow {
  prompt: string;
  choices: string[];
  labels: string[];
  answer: string;
  /** Stored as a number, not as text. */
  numeric: boolean;
  place: string;
}

const schema = z.object({
  question: text.refine((value) => /\S/.test(value), 'empty'),
  choices: textList,
  labels: textList.optional(),
  answer: text,
});

/** Columns such as `A, B, C` or `choice_1, choice_2`, in the order of their names. Rows may leave the last ones empty. */
function choiceColumns(fields: Record<string, unknown>): unknown[] | undefined {
  const names = Object.keys(fields).filter((name) => /^([a-j]|(choice|option)([a-z]|\d+))$/.test(name));
  const cells = names.sort((a, b) => a.length - b.length || (a < b ? -1 : 1)).map((name) => fields[name]);
  return names.length > 0
    ? cells.slice(0, cells.findLastIndex((cell) => String(cell ?? '').trim() !== '') + 1)
    : undefined;
}

export function parseCustomRow(fields: Record<string, unknown>, place: string): CustomRow {
  const nested = labelledFields({ ...fields, choices: fields.choices ?? fields.options });
  const lists = isRecord(nested.choices)
    ? nested.choices
    : { text: nested.choices ?? choiceColumns(fields), label: undefined };
  const given = fields.answer ?? fields.answerkey ?? fields.label ?? fields.gold ?? fields.correct;
  const row = { question: fields.prompt ?? nested.question, choices: lists.text, labels: lists.label, answer: given };
  const { question, choices, labels = LETTERS, answer } = validate(schema, row, place);
  const numeric = typeof given === 'number' || typeof given === 'bigint';
  return {
    prompt: fields.prompt == null ? asQuestion(question) : question,
    choices,
    labels: labels.slice(0, choices.length),
    answer,
    numeric,
    place,
  };
}

const byPosition = ({ answer, choices }: CustomRow): number =>
  choices.findIndex((_, i) => String(i) === foldAnswer(answer));
const byLabel = ({ answer, labels }: CustomRow): number => labels.map(foldAnswer).indexOf(foldAnswer(answer));

function byText({ answer, choices }: CustomRow): number {
  return choices.includes(answer) ? choices.indexOf(answer) : choices.map(foldAnswer).indexOf(foldAnswer(answer));
}

/** Reads every answer in the one way that fits all rows, so that `2` is never a position here and a text there. */
export function resolveAnswers(rows: CustomRow[]): Question[] {
  const readings = [byPosition, byLabel, byText].map((read) => rows.map(read));
  const fitting = readings.filter((answers) => !answers.includes(-1));
  if (fitting.length === 0) {
    const { place, answer } = rows[Math.max(...readings.map((answers) => answers.indexOf(-1)))];
    throw new InputError(
      `${place}: the answer ${JSON.stringify(answer)} names no choice. ` +
        "Give every row's answer in the same way: as a letter, as a position counted from 0, or as the choice's text.",
    );
  }
  const [answers] = fitting;
  const disputed = rows.find((row, i) => !row.numeric && fitting.some((other) => other[i] !== answers[i]));
  if (disputed) {
    throw new InputError(
      `${disputed.place}: the answer ${JSON.stringify(disputed.answer)} could name two different choices. Give the answers as letters, or as JSON numbers counted from 0.`,
    );
  }
  return rows.map(({ prompt, choices }, i) => ({ prompt, choices, answer: answers[i] }));
}
