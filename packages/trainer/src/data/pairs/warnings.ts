// What is amiss with a set of examples, and with the answers of a model that has learnt them.
import { turnsOf } from '@entropy-moe/core';
import { baselineWarnings, type PairScores } from '@entropy-moe/eval';
import type { IdStream } from '../../batches/stream.js';
import { counted, percent } from '../../settings/numbers.js';
import { textOf, withoutMarks } from './encoding.js';
import { adviceOnLength, type ExampleSplit, LONGEST_ADVISED } from './split.js';
import { largest, type Surveyed } from './survey.js';

const LEAST_EXAMPLES = 30;
/** From this share of the examples, one answer makes a score look good by itself. */
const SKEWED_SHARE = 0.75;
/** Answers in prose are never the expected ones, but a model that has learnt their language needs fewer bits per byte. */
const USELESS_BITS = 3;
const QUOTED_CHARACTERS = 40;

function quoted(text: string): string {
  const characters = [...text];
  const isLong = characters.length > QUOTED_CHARACTERS;
  return JSON.stringify(isLong ? `${characters.slice(0, QUOTED_CHARACTERS).join('')}...` : text);
}

function groupBy<Key>(examples: Surveyed[], keyOf: (example: Surveyed) => Key): Surveyed[][] {
  const groups = new Map<Key, Surveyed[]>();
  for (const example of examples) {
    const key = keyOf(example);
    if (!groups.get(key)?.push(example)) groups.set(key, [example]);
  }
  return [...groups.values()];
}

const withCommonestAnswer = (examples: Surveyed[]): Surveyed[] =>
  groupBy(examples, ({ answerKey }) => answerKey).reduce((most, group) => (group.length > most.length ? group : most));

const answerOf = (corpus: IdStream, { start, answerStart, answerEnd }: Surveyed): string =>
  textOf(corpus.read(start + answerStart, start + answerEnd));

function lengthWarnings({ training, tooLong }: ExampleSplit, contextBytes: number): string[] {
  const warnings: string[] = [];
  if (tooLong.length > 0) {
    const problem = `Left out ${counted(tooLong.length, 'example')} longer than ${counted(contextBytes, 'byte')}`;
    warnings.push(`${problem}, since none is ever cut. ${adviceOnLength(tooLong)}`);
  }
  const longest = largest(training, 'length');
  if (longest > LONGEST_ADVISED) {
    const problem = `The longest example has ${counted(longest, 'byte')}, and the time of a step grows with the square of that`;
    warnings.push(`${problem}. If steps are too slow, lower contextBytes to leave such examples out.`);
  }
  return warnings;
}

function skewWarnings(corpus: IdStream, training: Surveyed[]): string[] {
  const commonest = withCommonestAnswer(training);
  const share = commonest.length / training.length;
  if (share < SKEWED_SHARE) return [];
  const problem = `${percent(share)} of the examples have the answer ${quoted(answerOf(corpus, commonest[0]))}`;
  return [`${problem}, so a model that always gives it scores about that much. Add examples with other answers.`];
}

function conflictWarnings(corpus: IdStream, training: Surveyed[]): string[] {
  const disagree = (group: Surveyed[]): boolean => group.some(({ answerKey }) => answerKey !== group[0].answerKey);
  const promptOf = ({ start, answerStart }: Surveyed): Int32Array =>
    withoutMarks(corpus.read(start, start + answerStart));
  const conflicts = groupBy(training, ({ promptKey }) => promptKey)
    .filter(disagree)
    // Among many examples, some hashes meet by chance.
    .flatMap((group) => groupBy(group, (example) => String(promptOf(example))))
    .filter(disagree);
  if (conflicts.length === 0) return [];
  const lost = conflicts.reduce((sum, group) => sum + group.length - withCommonestAnswer(group).length, 0);
  const [one, other] = groupBy(conflicts[0], ({ answerKey }) => answerKey).map(([example]) => example);
  const prompt = promptOf(one);
  const question = prompt.subarray(turnsOf(prompt).at(-1)?.start, -2);
  const instance = `${quoted(textOf(question))} has both ${quoted(answerOf(corpus, one))} and ${quoted(answerOf(corpus, other))}`;
  const problem = `The examples contradict each other on ${counted(conflicts.length, 'prompt')}: ${instance}`;
  const best = percent(Math.floor(1000 * (1 - lost / training.length)) / 1000);
  return [
    `${problem}. No model can get more than ${best} of them right. Keep one answer for each, unless any will do.`,
  ];
}

/** `corpus` is the one that the training examples lie in. */
export function exampleWarnings(corpus: IdStream, split: ExampleSplit, contextBytes: number): string[] {
  const { training } = split;
  const tooFew = `From ${counted(training.length, 'example')}, a model learns little but to repeat them. Give it some hundreds if you can.`;
  return [
    ...lengthWarnings(split, contextBytes),
    ...(training.length < LEAST_EXAMPLES ? [tooFew] : skewWarnings(corpus, training)),
    ...conflictWarnings(corpus, training),
  ];
}

/** What the answers to the held-out prompts tell. */
export function answerWarnings(scores: PairScores, { training }: ExampleSplit): string[] {
  const { exactMatch, characterErrorRate, bitsPerByte } = scores;
  if (exactMatch === 0 && characterErrorRate >= 0.5 && bitsPerByte >= USELESS_BITS) {
    const problem = `The model's answers to held-out prompts are far from the right ones, after ${counted(training.length, 'example')}`;
    return [
      `${problem}. It may have learnt those by heart. Give it more of them, or more steps if its training loss is still high.`,
    ];
  }
  return baselineWarnings(scores);
}
