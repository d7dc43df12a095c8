// Which templates suit a set of examples, and why.
import {
  type Fold,
  type LabelSpelling,
  SPELLING_LIMITS,
  type Spelling,
  type Template,
  type TemplateName,
  templateName,
} from '@entropy-moe/blt-model';
import { InputError, mean } from '@entropy-moe/core';
import { counted, percent } from '../../settings/numbers.js';
import type { TextPair } from './examples.js';
import { type AlignedFit, fitAligned } from './fit-aligned.js';
import { fitLabels } from './fit-labels.js';
import { wordsOf } from './made-up.js';

export interface ExampleFacts {
  /** A random sample of the training examples. */
  pairs: TextPair[];
  /** How often each answer occurs in training; undefined if there are too many to be labels. */
  answers?: Map<string, number>;
  /** Why only `plain` can hold the examples, if that is so. */
  obstacle?: string;
}

/** Undefined stands for `plain`. With more than one spelling, the examples do not settle it; the likeliest comes first. */
export interface Shortlist {
  spellings: (Spelling | undefined)[];
  reason: string;
}

/** The share of the examples whose answer occurs only once is about the chance that a new prompt needs a new answer. */
const NEW_ANSWERS = { closed: 0.02, open: 0.2 };
/** More answers than this may follow a rule that gives new ones too: if they are numbers, or this much like their prompts. */
const MANY_LABELS = 20;
const ECHOING = 0.7;
const PROMPTS_PER_CLASS = 1.5;
/** The examples that a share is estimated from. */
const SOME = 1000;
/** The share of the answers that an alignment explains. */
const EXPLAINED = { settled: 0.4, hopeless: 0.2 };
/** The share of the answers with words in another order than their prompt's, which `aligned` cannot copy. */
const MOVED = { settled: 0.05, hopeless: 0.2 };

const FOLD_NAMES: Record<Fold, string> = {
  form: 'Unicode form',
  case: 'case',
  spaces: 'extra spaces',
  punctuation: 'a closing mark',
};

function movesWords({ prompt, completion }: TextPair): boolean {
  const [given, written] = [prompt, completion].map((text) => {
    const words = wordsOf(text);
    return words.filter((word) => word.length > 2 && words.indexOf(word) === words.lastIndexOf(word));
  });
  const places = written.map((word) => given.indexOf(word)).filter((place) => place >= 0);
  return places.some((place, i) => place < places[i - 1]);
}

function newAnswerShare(answers: Map<string, number>): number {
  const counts = [...answers.values()];
  return counts.filter((count) => count === 1).length / counts.reduce((sum, count) => sum + count);
}

function describeLabels({ labels, ignores }: LabelSpelling): string {
  const blind =
    ignores.length > 0
      ? `; it ignores ${new Intl.ListFormat('en-GB').format(ignores.map((fold) => FOLD_NAMES[fold]))}`
      : '';
  return `the answers are ${counted(labels.length, 'label')}${blind}`;
}

const describeAligned = ({ explained }: AlignedFit, only = ''): string =>
  `following the prompt character by character explains ${only}${percent(explained, 0)} of the answers`;

function named(name: Spelling['kind'], facts: ExampleFacts, known?: Spelling): Spelling {
  const { pairs, answers, obstacle } = facts;
  if (obstacle)
    throw new InputError(`The ${name} template cannot hold these examples: ${obstacle}. Use --template plain.`);
  if (name === 'aligned') return fitAligned(pairs, known?.kind === name ? known : undefined).spelling;
  const spelling = answers && fitLabels(pairs, answers, known?.kind === name ? known : undefined);
  if (spelling && spelling.labels.length <= SPELLING_LIMITS.labels) return spelling;
  const most = counted(SPELLING_LIMITS.labels, 'different answer');
  throw new InputError(`The labels template holds up to ${most}, and these examples have more. Use --template auto.`);
}

/** The share of an answer's trigrams that its prompt has too. */
function echoOf({ prompt, completion }: TextPair): number {
  const [given, written] = [prompt.toLowerCase(), completion.toLowerCase()];
  const starts = Array.from({ length: Math.max(1, written.length - 2) }, (_, at) => at);
  return starts.filter((at) => given.includes(written.slice(at, at + 3))).length / starts.length;
}

/** Answers that recur need not be classes: they may be numbers, parts of their prompts, or those of a few repeated pairs. */
function areClasses({ labels }: LabelSpelling, pairs: TextPair[]): boolean {
  const numeric = labels.length > MANY_LABELS && labels.every((label) => /^[-+\d.,:/ ]+$/.test(label));
  const echoing = labels.length > MANY_LABELS && mean(pairs.slice(0, SOME).map(echoOf)) >= ECHOING;
  return !numeric && !echoing && new Set(pairs.map(({ prompt }) => prompt)).size >= PROMPTS_PER_CLASS * labels.length;
}

function byExamples({ pairs, answers, obstacle }: ExampleFacts, mayAlign: boolean): Shortlist {
  if (obstacle) return { spellings: [undefined], reason: obstacle };
  const fresh = answers ? newAnswerShare(answers) : 1;
  const labels = answers && fresh <= NEW_ANSWERS.open ? fitLabels(pairs, answers) : undefined;
  const classes = labels && areClasses(labels, pairs) ? labels : undefined;
  if (classes && fresh <= NEW_ANSWERS.closed) return { spellings: [classes], reason: describeLabels(classes) };

  const moved = mean(pairs.slice(0, SOME).map((pair) => Number(movesWords(pair))));
  const aligned = mayAlign && moved < MOVED.hopeless ? fitAligned(pairs) : undefined;
  if (aligned && aligned.explained >= EXPLAINED.settled && moved < MOVED.settled) {
    return { spellings: [aligned.spelling], reason: describeAligned(aligned) };
  }
  const spellings = classes ? [classes, undefined] : labels ? [undefined, labels] : [undefined];
  const reasons = [
    labels
      ? `most answers are among ${counted(labels.labels.length, 'recurring one')}`
      : 'the answers are no closed set',
    moved >= MOVED.settled
      ? `${percent(moved, 0)} of the answers put the prompt's words in another order`
      : aligned && describeAligned(aligned, 'only '),
  ];
  return {
    spellings: aligned && aligned.explained >= EXPLAINED.hopeless ? [...spellings, aligned.spelling] : spellings,
    reason: reasons.filter(Boolean).join(', and '),
  };
}

/** Whether a model can go on under its template: a classifier cannot, with answers that are nearly all new and different. */
function canKeep({ spelling }: Template, { answers, obstacle }: ExampleFacts): boolean {
  if (!spelling) return true;
  if (obstacle || spelling.kind === 'aligned') return !obstacle;
  if (!answers) return false;
  const [known, total] = [new Set(spelling.labels), [...answers.values()].reduce((sum, count) => sum + count)];
  return [...answers].filter(([answer, count]) => count === 1 && !known.has(answer)).length <= total / 2;
}

/** `start` is the model that the run goes on from, if any. */
export function shortlist(
  asked: TemplateName | 'auto',
  facts: () => ExampleFacts,
  start?: { template?: Template },
): Shortlist {
  const known = start?.template;
  const spellingOf = (name: TemplateName): Spelling | undefined =>
    name === 'plain' ? undefined : named(name, facts(), known?.spelling);
  if (asked !== 'auto') return { spellings: [spellingOf(asked)], reason: 'it was asked for' };
  if (known && canKeep(known, facts()))
    return { spellings: [spellingOf(templateName(known))], reason: 'the --init model has it' };
  // The `aligned` template gives ids other meanings, which would waste all that a model has learnt.
  return byExamples(facts(), !start);
}
