// The `labels` template: an id stands for a whole answer, so one pass gives the probability of each.
import type { Constraint } from '@entropy-moe/constraints';
import { BYTE_OFFSET, END_OF_TURN, encode, InputError, toBytes, VOCAB_SIZE } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor/lean';
import { logSoftmax } from '../decoding/log-softmax.js';
import { Session } from '../decoding/session.js';
import { CHUNK } from '../decoding/stages.js';
import { rowLogits } from '../decoding/whole-rows.js';
import type { BltModel } from '../model.js';
import { brokenLogits } from '../require-model.js';
import { FOLDS, type Fold, type LabelSpelling } from '../spelling-config.js';
import {
  type AnswerSearch,
  type Augmentation,
  answerIds,
  likeliestFirst,
  logSumExp,
  type SpelledRow,
  type Speller,
  type WholeAnswer,
} from './speller.js';

/** Labels come in groups, each with a position of its own after the prompt. The last id there says "in another group". */
const GROUP = 255;
const ELSEWHERE = BYTE_OFFSET + GROUP;
const SPACE = BYTE_OFFSET + 0x20;
/** In training, the label is also asked for at each word's end in this last share of the prompt. */
const ASKED_EARLY = 0.5;

const CLOSING = /[.!?…。！？．\s]/u;

function withoutClosingMarks(text: string): string {
  let end = text.length;
  while (end > 0 && CLOSING.test(text[end - 1])) end--;
  // Spaces at the end are another fold's business.
  return end === 0 || text.slice(end).trim() === '' ? text : text.slice(0, end);
}

const FOLDERS: Record<Fold, (text: string) => string> = {
  form: (text) => text.normalize('NFC'),
  // By way of capitals, so that ß and SS, or the two sigmas, come out the same.
  case: (text) => text.toUpperCase().toLowerCase(),
  spaces: (text) => text.trim().replace(/\s+/g, ' '),
  punctuation: withoutClosingMarks,
};

/** @internal A prompt as a classifier that `ignores` these differences reads it. */
export const foldPrompt = (prompt: string, ignores: readonly Fold[]): string =>
  FOLDS.reduce((text, fold) => (ignores.includes(fold) ? FOLDERS[fold](text) : text), prompt);

function withWordsDropped(text: string, { strength, random }: Augmentation): string {
  const kept = text.split(' ').filter(() => random.uniform() >= strength);
  return kept.length > 0 ? kept.join(' ') : text;
}

/** Those after the last `CHUNK` ids of a longer row. */
async function lastLogits(model: BltModel, ids: Int32Array): Promise<Float32Array> {
  const session = Session.forLogits(model);
  try {
    await session.next(ids.subarray(0, -CHUNK));
    const { logits, routes } = await session.feed(ids.subarray(-CHUNK));
    return (await logits.data().finally(() => tf.dispose([logits, routes]))) as Float32Array;
  } finally {
    session.dispose();
  }
}

/** How the labels and a constraint go together. */
interface Agreement {
  /** For each label, its bytes if it matches, and otherwise infinity. */
  lengths: number[];
  /** The choices that are no labels. */
  stray: string[];
}

export class LabelSpeller implements Speller {
  private readonly numbers: Map<string, number>;
  /** One for each group. */
  private readonly questions: Int32Array;
  /** Encoding every label for each prompt would take longer than the model does. */
  private readonly labelIds: number[][];
  private readonly agreements = new WeakMap<Constraint, Agreement>();

  constructor(private readonly spelling: LabelSpelling) {
    const { labels } = spelling;
    this.numbers = new Map(labels.map((label, number) => [label, number]));
    this.labelIds = labels.map(answerIds);
    this.questions = Int32Array.from({ length: Math.ceil(labels.length / GROUP) }, (_, group) => END_OF_TURN + group);
  }

  rows(prompt: string, answer: string, augmentation?: Augmentation): SpelledRow[] {
    const number = this.numbers.get(answer);
    if (number === undefined) return [];
    const given = this.given(prompt, augmentation);
    const ids = Int32Array.from([...given, ...this.questions]);
    const target = BYTE_OFFSET + (number % GROUP);
    const targets = ids.map((id, t) =>
      id === SPACE && t > Math.max(1, (1 - ASKED_EARLY) * given.length) ? target : 0,
    );
    targets.fill(ELSEWHERE, given.length);
    targets[given.length + Math.floor(number / GROUP)] = target;
    return [{ ids, targets }];
  }

  async answers(model: BltModel, prompt: string, { constraint, maxBytes }: AnswerSearch): Promise<WholeAnswer[]> {
    const { labels } = this.spelling;
    const lengths = constraint && this.agreementWith(constraint).lengths;
    const logProbs = await this.logProbs(model, prompt);
    const all = labels.map((text, number) => ({ text, logProb: logProbs[number], ids: this.labelIds[number] }));
    return (lengths ? all.filter((_, number) => lengths[number] <= maxBytes) : all).sort(likeliestFirst);
  }

  check(constraint: Constraint, maxBytes: number): void {
    const { lengths } = this.agreementWith(constraint);
    if (lengths.some((length) => length <= maxBytes)) return;
    const limit = lengths.some(Number.isFinite) ? ` within ${maxBytes} bytes` : '';
    const some = this.spelling.labels.slice(0, 3).map((label) => JSON.stringify(label));
    throw new InputError(
      `This model only answers with its labels, such as ${some.join(', ')}, and none has the required form${limit}.`,
    );
  }

  /** A misspelt choice would otherwise just never be chosen. */
  warnings(constraint: Constraint): string[] {
    const { stray } = this.agreementWith(constraint);
    if (stray.length === 0) return [];
    const others = stray.length > 1 ? ` and ${stray.length - 1} more` : '';
    return [
      `Choices that are not among the model's labels can never be its answer: ${JSON.stringify(stray[0])}${others}.`,
    ];
  }

  async score(model: BltModel, prompt: string, answers: string[]): Promise<number[]> {
    const logProbs = await this.logProbs(model, prompt);
    return answers.map((answer) => logProbs[this.numbers.get(answer) ?? -1] ?? Number.NEGATIVE_INFINITY);
  }

  private agreementWith(constraint: Constraint): Agreement {
    const agreement = this.agreements.get(constraint) ?? {
      lengths: this.spelling.labels.map((text) =>
        constraint.matches(text) ? toBytes(text).length : Number.POSITIVE_INFINITY,
      ),
      stray: (constraint.choices ?? []).filter((choice) => !this.numbers.has(choice)),
    };
    this.agreements.set(constraint, agreement);
    return agreement;
  }

  /** With a space at each end, the first and the last word have the n-grams that they have anywhere else. */
  private given(prompt: string, augmentation?: Augmentation): Int32Array {
    const folded = foldPrompt(prompt, this.spelling.ignores);
    return encode(` ${augmentation ? withWordsDropped(folded, augmentation) : folded} `);
  }

  private async logProbs(model: BltModel, prompt: string): Promise<number[]> {
    const { questions, spelling } = this;
    const ids = Int32Array.from([...this.given(prompt), ...questions]);
    const values = await (ids.length <= CHUNK ? rowLogits(model, ids) : lastLogits(model, ids));
    const groups = Array.from(questions, (_, group) => {
      const start = values.length - (questions.length - group) * VOCAB_SIZE;
      return logSoftmax(values.subarray(start, start + VOCAB_SIZE));
    });
    const scores = spelling.labels.map((_, n) => groups[Math.floor(n / GROUP)][BYTE_OFFSET + (n % GROUP)]);
    const total = logSumExp(scores);
    if (!Number.isFinite(total)) throw brokenLogits('no label can be chosen');
    return scores.map((score) => score - total);
  }
}
