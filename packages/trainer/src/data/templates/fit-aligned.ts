// All that the `aligned` template takes from the examples: how to read them, their alphabets, their edits and the layout of a row.
import {
  type AlignedReading,
  type AlignedSpelling,
  answerUnits,
  PROMPT_END,
  promptParts,
  SPELLING_LIMITS,
} from '@entropy-moe/blt-model';
import { mean } from '@entropy-moe/core';
import { addTo, commonestFirst, type TextPair } from './examples.js';
import { explainedShare, fitEdits, type SplitPair } from './fit-edits.js';

/** What holds for this share of the examples holds for the task. */
const NEARLY_ALL = 0.98;
/** Decomposing pays where it leaves no more than this share of the characters, as with Korean or Vietnamese. */
const DECOMPOSED_SHARE = 0.7;
const TOKENS = { mostKinds: 400, leastPerCharacter: 0.35 };
const TAGS = { mostKinds: 200, mostWords: 8, mostInAnswers: 0.1 };
/** Up to so many characters in all prompts, examples are scarcer than time. */
const FEW_CHARACTERS = 300_000;
/** Prompts with no more characters than this, on average, are words or names. */
const SHORT = 32;

const MOST_CHECKED = 300;

const shareOf = <Item>(items: Item[], holds: (item: Item) => boolean): number =>
  items.filter(holds).length / items.length;

function alphabetSize(texts: string[], form: string): number {
  const characters = new Set<string>();
  for (const text of texts) for (const character of text.normalize(form)) characters.add(character);
  return characters.size;
}

const isIn = (form: string, texts: string[]): boolean =>
  shareOf(texts, (text) => text === text.normalize(form)) >= NEARLY_ALL;
const isWorthDecomposing = (texts: string[]): boolean =>
  isIn('NFC', texts) && alphabetSize(texts, 'NFD') <= DECOMPOSED_SHARE * alphabetSize(texts, 'NFC');

/** Whether the answers are lists of tokens from a small set, about one for each character, as phonemes are. */
function hasTokens(pairs: TextPair[]): boolean {
  const tokens = pairs.map(({ completion }) => completion.split(' '));
  const perCharacter = mean(tokens.map(({ length }) => length)) / mean(pairs.map(({ prompt }) => [...prompt].length));
  const isListed =
    shareOf(tokens, (list) => list.length > 1) >= 0.5 && shareOf(tokens, (list) => !list.includes('')) >= NEARLY_ALL;
  return isListed && perCharacter >= TOKENS.leastPerCharacter && new Set(tokens.flat()).size <= TOKENS.mostKinds;
}

/** Whether so many words at one end of the prompts come from a small set and are not written out, as in `N;PL house`. */
function areTags(pairs: TextPair[], reading: AlignedReading): boolean {
  const tags = pairs.map(({ prompt }) => promptParts(reading, prompt).tags);
  if (shareOf(tags, ({ length }) => length > 0) < NEARLY_ALL) return false;
  const counts = new Map<string, number>();
  for (const tag of tags.flat()) addTo(counts, tag);
  const words = pairs.flatMap(({ completion }, i) =>
    tags[i]
      .filter((tag) => /\p{L}|\p{N}/u.test(tag))
      .map((tag) =>
        completion
          .toLowerCase()
          .split(/[^\p{L}\p{M}\p{N}]+/u)
          .includes(tag.slice(1).toLowerCase()),
      ),
  );
  const isClosed = counts.size <= TAGS.mostKinds && shareOf(tags.flat(), (tag) => counts.get(tag) !== 1) >= NEARLY_ALL;
  return isClosed && !(shareOf(words, Boolean) > TAGS.mostInAnswers);
}

function readingOf(pairs: TextPair[]): AlignedReading {
  const [prompts, answers] = [pairs.map(({ prompt }) => prompt), pairs.map(({ completion }) => completion)];
  const separator = hasTokens(pairs) ? ' ' : '';
  const given = isIn('NFC', prompts) ? 'NFC' : isIn('NFD', prompts) ? 'NFD' : null;
  const form = isWorthDecomposing(prompts) ? 'NFD' : given;
  // Where answers copy from a decomposed prompt, they must be decomposed too.
  const composes = !separator && isIn('NFC', answers) && (form !== given || isWorthDecomposing(answers));
  const reading: AlignedReading = { form, composes, separator, tagWords: 0 };
  for (const step of [1, -1]) {
    let tagWords = 0;
    while (Math.abs(tagWords) < TAGS.mostWords && areTags(pairs, { ...reading, tagWords: tagWords + step }))
      tagWords += step;
    // If the next word is of the set too, the prompts are sentences of a small vocabulary.
    if (tagWords !== 0 && Math.abs(tagWords) < TAGS.mostWords) return { ...reading, tagWords };
  }
  return reading;
}

/**
 * With few examples, the characters ahead are given again at each step, where the hashed n-grams see them, and each
 * example is read in both directions. With many, a model learns to look them up, and shorter rows leave time for more.
 */
function layoutOf(
  pairs: SplitPair[],
  { form }: AlignedReading,
): Pick<AlignedSpelling, 'lookahead' | 'repeats' | 'preview' | 'directions'> {
  const length = mean(pairs.map(({ characters }) => characters.length));
  // Where accents stand apart, they take up places between a letter and the next.
  const more = form === 'NFD' ? 2 : 0;
  if (length * pairs.length <= FEW_CHARACTERS)
    return { lookahead: 2 + more, repeats: true, preview: false, directions: ['forward', 'backward'] };
  if (length <= SHORT) return { lookahead: 0, repeats: false, preview: true, directions: ['backward'] };
  return { lookahead: 3 + more, repeats: false, preview: false, directions: ['forward'] };
}

const appended = (known: string[] = [], counts: Map<string, number>, most: number): string[] =>
  [...new Set([...known, ...commonestFirst(counts)])].slice(0, most);

export interface AlignedFit {
  spelling: AlignedSpelling;
  /** Of some answers that the edits were not fitted to, as `explainedShare` gives it. */
  explained: number;
}

/** `pairs` are in random order. A run that goes on from a `known` spelling keeps it, and adds what is new. */
export function fitAligned(pairs: TextPair[], known?: AlignedSpelling): AlignedFit {
  const reading = known ?? readingOf(pairs.slice(0, 20_000));
  const split = ({ prompt, completion }: TextPair): SplitPair & { tags: string[] } => ({
    ...promptParts(reading, prompt),
    units: answerUnits(reading, completion),
  });
  const all = pairs.map(split);
  const [symbols, units] = [new Map<string, number>(), new Map<string, number>()];
  let longestChunk = known?.longestChunk ?? 1;
  for (const pair of all) {
    for (const symbol of [...pair.tags, ...pair.characters]) if (symbol !== PROMPT_END) addTo(symbols, symbol);
    // A unit that can be copied needs an id less than one that cannot.
    const given = new Set(pair.characters);
    for (const unit of pair.units) addTo(units, unit, given.has(unit) ? 0.01 : 1);
    longestChunk = Math.max(longestChunk, pair.units.length + 1);
  }
  const checked = Math.min(MOST_CHECKED, Math.floor(all.length / 10));
  const edits = fitEdits(all.slice(checked), known?.edits);
  const spelling: AlignedSpelling = {
    kind: 'aligned',
    ...layoutOf(all, reading),
    ...reading,
    symbols: appended(known?.symbols, symbols, SPELLING_LIMITS.symbols),
    units: appended(known?.units, units, SPELLING_LIMITS.units),
    longestChunk,
    edits,
  };
  return { spelling, explained: explainedShare(edits, all, all.slice(0, checked)) };
}
