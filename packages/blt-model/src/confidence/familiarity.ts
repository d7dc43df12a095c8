// Whether a prompt is like those in training. A model is often sure of itself on one that is not, so its own probability
// cannot tell. So a prompt's new scripts, characters, words and numbers are counted, each kind apart.
import { sum } from '@entropy-moe/core';
import type { Familiar, PartKind } from '../calibration-config.js';
import { foldPrompt } from '../spelling/labels.js';
import { filterOf, readFilter } from './bloom.js';

export interface PromptAndAnswer {
  prompt: string;
  completion: string;
}

interface Known {
  has(part: string): boolean;
}

/** Before it is read, the odds that a prompt is of another kind, and the share of the usual parts that would then be new. */
const STRANGE = { odds: 0.02, share: 0.3 };
/** A kind of part that is new more often than this tells nothing, and one with more different parts takes too much room. */
const MOST = { rate: 0.5, parts: 100_000 };
const LEADING_DIGITS = 3;

const folded = (text: string): string => foldPrompt(text, ['case']).normalize('NFC');

/** People add punctuation and emoji to anything, so those count only where there is nothing else. */
const charactersOf = (text: string): string[] =>
  folded(text).match(/[^\s\p{P}\p{S}\p{Cf}\p{VS}]|\ufffd/gu) ?? text.match(/\S/gu) ?? [];

/** Unicode keeps an alphabet within a run or two of 128 characters. From Chinese on, scripts are far larger. */
function scriptOf(character: string): string {
  const code = character.codePointAt(0) as number;
  return String(code - (code % (code < 0x3400 ? 0x80 : 0x1000)));
}

const PARTS: Record<PartKind, (text: string) => string[]> = {
  // Where examples are few or in Chinese, new characters are usual, but a new script is not.
  scripts: (text) => charactersOf(text).map(scriptOf),
  characters: charactersOf,
  words: (text) => folded(text).match(/\p{L}[\p{L}\p{M}]*/gu) ?? [],
  // What counts of a number is its size.
  numbers: (text) =>
    (text.match(/\p{Nd}+/gu) ?? []).map((digits) => `${digits.length} ${digits.slice(0, LEADING_DIGITS)}`),
};
const KINDS = Object.keys(PARTS) as PartKind[];

function countNew(
  kind: PartKind,
  { prompt, completion }: PromptAndAnswer,
  known: Known,
): { fresh: number; all: number } {
  const parts = PARTS[kind](prompt);
  const fresh = parts.filter((part) => !known.has(part));
  // A new name or number that the answer only copies asks nothing new of the model.
  const copied = new Set(fresh.length > 0 && (kind === 'words' || kind === 'numbers') ? PARTS[kind](completion) : []);
  return { fresh: fresh.filter((part) => !copied.has(part)).length, all: parts.length };
}

const opened = new WeakMap<object, Known>();

/** The chance, from 0 to 1, that a prompt is of the kind that was learnt. */
export function familiarity(familiar: Familiar, pair: PromptAndAnswer): number {
  if (pair.prompt.trim() === '') return Number(familiar.blank);
  // How much likelier so many new parts are in a prompt of another kind.
  const ratios = KINDS.map((kind) => {
    const seen = familiar[kind];
    if (!seen) return 1;
    if (!opened.has(seen)) opened.set(seen, readFilter(seen.filter));
    const { fresh, all } = countNew(kind, pair, opened.get(seen) as Known);
    const strangeRate = seen.rate + STRANGE.share * (1 - seen.rate);
    return Math.exp(fresh * Math.log(strangeRate / seen.rate) + (all - fresh) * Math.log(1 - STRANGE.share));
  });
  return 1 / (1 + STRANGE.odds * (Math.max(1, ...ratios) - 1));
}

/** The rate is that in the held-out pairs, or if it is higher, that in each training pair when it is left out. */
function survey(kind: PartKind, training: PromptAndAnswer[], heldOut: PromptAndAnswer[]): Familiar[PartKind] {
  const prompts = new Map<string, number>();
  for (const prompt of new Set(training.map(({ prompt }) => prompt))) {
    for (const part of new Set(PARTS[kind](prompt))) prompts.set(part, (prompts.get(part) ?? 0) + 1);
  }
  const rateIn = (pairs: PromptAndAnswer[], known: Known, unmet: number): number => {
    const counts = pairs.map((pair) => countNew(kind, pair, known));
    return (
      (unmet + sum(counts.map(({ fresh }) => fresh))) / Math.max(pairs.length, 1, sum(counts.map(({ all }) => all)))
    );
  };
  const inOthers = { has: (part: string): boolean => (prompts.get(part) ?? 0) > 1 };
  const rate = Math.max(rateIn(training, inOthers, 0.5), rateIn(heldOut, prompts, 0));
  return rate < MOST.rate && prompts.size <= MOST.parts ? { filter: filterOf([...prompts.keys()]), rate } : null;
}

export function fitFamiliar(training: PromptAndAnswer[], heldOut: PromptAndAnswer[]): Familiar {
  const [scripts, characters, words, numbers] = KINDS.map((kind) => survey(kind, training, heldOut));
  return { blank: training.some(({ prompt }) => prompt.trim() === ''), scripts, characters, words, numbers };
}
