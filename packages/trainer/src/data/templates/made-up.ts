// Made-up examples for the `plain` template. A model that meets the same few hundred names learns to recite them. With
// random strings in their place, it has to learn to copy, and from farther away than any real example asks.
import { quantile, type Random, sum } from '@entropy-moe/core';
import type { TextPair } from './examples.js';

const WORD = /(\p{L}[\p{L}\p{M}]*|\p{Nd}+)/u;

/** Gaps and words in turn, with a gap at each end. */
const piecesOf = (text: string): string[] => text.split(WORD);

export const wordsOf = (text: string): string[] => piecesOf(text.toLowerCase()).filter((_, i) => i % 2 === 1);

/** A word is replaced only if it is in no more than this share of the prompts, and is copied from this share of those. */
const FREE_WORD = { mostPrompts: 0.1, leastCopied: 0.9 };
/** Shorter words are mostly codes and initials, and shorter numbers are quantities. */
const LEAST = { letters: 3, digits: 5 };
/** The letters that one example's random strings are drawn from. */
const ALPHABET = { least: 5, most: 40 };
const CHANCE = { replaced: 0.7, longer: 0.4, anyLetter: 0.05 };
/** A made-up prompt has up to this many times the length of a long real one. */
export const GROWTH = 3;

const ASCII_LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
/** The small letters of Latin, Greek and Cyrillic. */
const MORE_LETTERS = Array.from({ length: 0x3a0 }, (_, i) => String.fromCodePoint(0xc0 + i)).filter((letter) =>
  /\p{Ll}/u.test(letter),
);

function inCaseOf(model: string, word: string): string {
  if (model === model.toLowerCase()) return word;
  return model === model.toUpperCase() ? word.toUpperCase() : word.replace(/^./u, (letter) => letter.toUpperCase());
}

export interface MadeUpPair {
  prompt: string;
  /** The answer in pieces. Those that are not `certain` may have depended on the words that were replaced. */
  answer: { text: string; certain: boolean }[];
}

export class PairMaker {
  /** The share of the answers' characters that lie in words which can be replaced. */
  readonly copiedShare: number;
  private readonly free = new Set<string>();
  /** Words that most answers have, such as the keys of a record. */
  private readonly constant = new Set<string>();
  /** The answers have their words in alphabetical order, so a replacement must keep its first letter. */
  private readonly sorts: boolean;
  private readonly letters: string[];
  private readonly longPrompt: number;

  constructor(pairs: TextPair[]) {
    const counts = new Map<string, { prompts: number; copied: number; answers: number }>();
    for (const { prompt, completion } of pairs) {
      const [given, written] = [prompt, completion].map((text) => new Set(wordsOf(text)));
      for (const word of new Set([...given, ...written])) {
        const { prompts, copied, answers } = counts.get(word) ?? { prompts: 0, copied: 0, answers: 0 };
        const [isGiven, isWritten] = [Number(given.has(word)), Number(written.has(word))];
        counts.set(word, {
          prompts: prompts + isGiven,
          copied: copied + isGiven * isWritten,
          answers: answers + isWritten,
        });
      }
    }
    for (const [word, { prompts, copied, answers }] of counts) {
      const isLong = [...word].length >= (/\p{Nd}/u.test(word) ? LEAST.digits : LEAST.letters);
      const isRare = prompts <= Math.max(2, FREE_WORD.mostPrompts * pairs.length);
      if (isLong && isRare && copied > 0 && copied >= FREE_WORD.leastCopied * prompts) this.free.add(word);
      if (answers >= pairs.length / 2) this.constant.add(word);
    }
    const used = new Set([...this.free].flatMap((word) => word.match(/\p{L}/gu) ?? []));
    this.letters = [...new Set([...used, ...ASCII_LETTERS])];
    const copied = pairs.map(({ completion }) => wordsOf(completion).filter((word) => this.free.has(word)));
    const lists = copied.filter(({ length }) => length > 1);
    this.sorts = lists.filter((words) => String(words) === String(words.toSorted())).length > 0.9 * lists.length;
    this.copiedShare =
      copied.flat().join('').length / Math.max(1, sum(pairs.map(({ completion }) => completion.length)));
    this.longPrompt = quantile(Float64Array.from(pairs, ({ prompt }) => prompt.length).sort(), 0.9);
  }

  /** Undefined if the answer copies no word that could be another. */
  make({ prompt, completion }: TextPair, random: Random): MadeUpPair | undefined {
    const [given, written] = [wordsOf(prompt), wordsOf(completion)];
    const shared = [...new Set(given)].filter((word) => this.free.has(word) && written.includes(word));
    const chosen = shared.filter(() => random.uniform() < CHANCE.replaced);
    if (chosen.length === 0) return undefined;
    const like = this.stringMaker(random);
    const grows = random.uniform() < CHANCE.longer;
    const room = grows
      ? (random.uniform() * (GROWTH * Math.max(this.longPrompt, prompt.length) - prompt.length)) / chosen.length
      : 0;
    // In the middle of a run of words that is copied, more words are copied too.
    const isInRun = (word: string): boolean =>
      [-1, 1].every((side) => {
        const neighbour = given[given.indexOf(word) + side];
        return neighbour !== undefined && neighbour === written[written.indexOf(word) + side];
      });
    const replacements = new Map(
      chosen.map((word): [string, string[]] => {
        if (!isInRun(word)) return [word, [like(word, Math.min(room, GROWTH * word.length))]];
        return [word, Array.from({ length: 1 + Math.floor(room / (word.length + 1)) }, () => like(word, 0))];
      }),
    );
    const replaced = (text: string): string[] =>
      piecesOf(text).map((piece, i, pieces) => {
        const words = i % 2 === 1 ? replacements.get(piece.toLowerCase()) : undefined;
        return words?.map((word) => inCaseOf(piece, word)).join(pieces[i - 1]) ?? piece;
      });
    const isCertain = (i: number): boolean =>
      i % 2 === 0 || given.includes(written[i >> 1]) || this.constant.has(written[i >> 1]);
    return {
      prompt: replaced(prompt).join(''),
      answer: replaced(completion).map((text, i) => ({ text, certain: isCertain(i) })),
    };
  }

  /**
   * Gives random strings like a word, with up to `extra` more characters. They all come from a few letters, so that parts
   * of them recur as in real text, and a model cannot find its place by one or two letters.
   */
  private stringMaker(random: Random): (word: string, extra: number) => string {
    const pool = random.uniform() < CHANCE.anyLetter ? [...this.letters, ...MORE_LETTERS] : this.letters;
    const pick = (from: string | string[]): string => from[random.integer(from.length)];
    const letters = Array.from({ length: ALPHABET.least + random.integer(ALPHABET.most - ALPHABET.least) }, () =>
      pick(pool),
    );
    return (word, extra) => {
      const [first, ...rest] = word;
      const isNumber = /\p{Nd}/u.test(first);
      const length = rest.length + random.integer(Math.floor(extra) + 1);
      const start = isNumber || this.sorts ? first : pick(letters);
      return start + Array.from({ length }, () => pick(isNumber ? '0123456789' : letters)).join('');
    };
  }
}
