// The built-in tasks' records, as their authors and Hugging Face publish them, turned into the harness's prompts.
// Schemas see keys as `foldKeys` leaves them.
import { InputError, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { foldAnswer, foldKeys, isRecord, LETTERS, parseNested, text, textList } from './cells.js';
import type { Question, TaskName } from './task.js';

type Fields = Record<string, unknown>;

export const asQuestion = (question: string): string => `Question: ${question}\nAnswer:`;

const digits = (count: number): string[] => Array.from({ length: count }, (_, i) => String(i));

/** The position of an answer in the first list of labels that holds it. */
function answerIndex(answer: unknown, place: string, ...labelLists: string[][]): number {
  const key = foldAnswer(String(answer ?? ''));
  if (key === '' || key === '-1') {
    throw new InputError(
      `${place}: the row has no answer. Some test splits are published without them: use the validation split.`,
    );
  }
  const index = labelLists.map((labels) => labels.map(foldAnswer).indexOf(key)).find((at) => at >= 0);
  if (index !== undefined) return index;
  throw new InputError(
    `${place}: the answer ${JSON.stringify(String(answer))} is none of ${labelLists.flat().join(', ')}. Mend the row.`,
  );
}

const piqaSchema = z.object({ goal: text, sol1: text, sol2: text });

function piqa(fields: Fields, place: string): Question {
  const { goal, sol1, sol2 } = validate(piqaSchema, fields, place);
  return { prompt: asQuestion(goal), choices: [sol1, sol2], answer: answerIndex(fields.label, place, digits(2)) };
}

const hellaswagSchema = z.object({ activitylabel: text, ctx: text, endings: textList });
const hellaswagParts = z.object({ ctxa: text, ctxb: text.nullish() });

const cleanHellaswag = (source: string): string =>
  source
    .trim()
    .replaceAll(' [title]', '. ')
    .replace(/\[[^\n]*?\]/g, '')
    .replaceAll('  ', ' ');

function hellaswag(fields: Fields, place: string): Question {
  const isRaw = 'ctxa' in fields;
  const { activitylabel, ctx, endings } = validate(hellaswagSchema, isRaw ? { ...fields, ctx: '' } : fields, place);
  const answer = answerIndex(fields.label, place, digits(endings.length));
  const choices = endings.map(cleanHellaswag);
  if (!isRaw) return { prompt: cleanHellaswag(`${activitylabel}: ${ctx}`), choices, answer };
  const { ctxa, ctxb } = validate(hellaswagParts, fields, place);
  const capitalised = (ctxb ?? '').toLowerCase().replace(/^./u, (first) => first.toUpperCase());
  return { prompt: cleanHellaswag(`${activitylabel}: ${ctxa} ${capitalised}`), choices, answer };
}

/** ARC and OpenBookQA: a list of `{text, label}` natively, two parallel lists on Hugging Face. */
const labelledSchema = z.object({
  question: text,
  choices: z
    .object({ text: textList, label: textList }, 'missing')
    .refine((lists) => lists.text.length === lists.label.length, 'needs one label for each text'),
});

export function labelledFields(fields: Fields): { question: unknown; choices: unknown } {
  const native = isRecord(fields.question) ? fields.question : undefined;
  const choices = foldKeys(parseNested(native?.choices ?? fields.choices));
  const isList = Array.isArray(choices) && choices.every(isRecord);
  return {
    question: native?.stem ?? fields.questionstem ?? fields.question,
    choices: isList
      ? { text: choices.map((choice) => choice.text), label: choices.map((choice) => choice.label) }
      : choices,
  };
}

function openbookqa(fields: Fields, place: string): Question {
  const { question, choices } = validate(labelledSchema, labelledFields(fields), place);
  return { prompt: question, choices: choices.text, answer: answerIndex(fields.answerkey, place, choices.label) };
}

function arc(fields: Fields, place: string): Question {
  const question = openbookqa(fields, place);
  return { ...question, prompt: asQuestion(question.prompt) };
}

const boolqSchema = z.object({ passage: text, question: text });

function boolq(fields: Fields, place: string): Question {
  const { passage, question } = validate(boolqSchema, fields, place);
  const choices = ['no', 'yes'];
  const answer = answerIndex(fields.label ?? fields.answer, place, ['false', 'true'], digits(2), choices);
  return { prompt: `${passage}\n${asQuestion(`${question}?`)}`, choices, answer };
}

const mmluSchema = z.object({
  question: text,
  subject: text,
  choices: textList.refine((list) => list.length === 4, 'needs four choices'),
});

function mmlu(fields: Fields, place: string): Question {
  const listed = fields.choices ?? [fields.a, fields.b, fields.c, fields.d];
  const { question, subject, choices } = validate(mmluSchema, { ...fields, choices: listed }, place);
  const letters = LETTERS.slice(0, 4);
  const prompt = `${question.trim()}\n${choices.map((choice, i) => `${letters[i]}. ${choice}\n`).join('')}Answer:`;
  return { prompt, choices: letters, answer: answerIndex(fields.answer, place, letters, digits(4)), subject };
}

export interface Layout {
  /** The split that the harness scores. */
  split: string;
  /** Names by which a CSV header is known. */
  columns: string[];
  parse(fields: Fields, place: string): Question;
}

export const LAYOUTS: Record<TaskName, Layout> = {
  piqa: { split: 'validation', columns: ['goal', 'sol1', 'sol2'], parse: piqa },
  hellaswag: { split: 'validation', columns: ['endings', 'label'], parse: hellaswag },
  arc_easy: { split: 'test', columns: ['question', 'choices'], parse: arc },
  arc_challenge: { split: 'test', columns: ['question', 'choices'], parse: arc },
  openbookqa: { split: 'test', columns: ['question_stem', 'choices'], parse: openbookqa },
  boolq: { split: 'validation', columns: ['question', 'passage'], parse: boolq },
  mmlu: { split: 'test', columns: ['question', 'choices', 'answer'], parse: mmlu },
};
