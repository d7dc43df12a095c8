// All that the `labels` template takes from the examples: the labels, and which differences between prompts do not matter.
import { type Fold, foldPrompt, type LabelSpelling } from '@entropy-moe/blt-model';
import { sum } from '@entropy-moe/core';
import { addTo, commonestFirst, type TextPair } from './examples.js';

function caseOf(prompt: string): string {
  const [lower, rest] = [prompt.toLowerCase(), prompt.slice(1)];
  if (prompt === lower) return 'none';
  return prompt === prompt.toUpperCase() ? 'all' : rest === rest.toLowerCase() ? 'first' : 'some';
}

/** What each fold would hide of a prompt, as one of a few classes. */
const TRAITS: Record<Fold, (prompt: string) => string> = {
  form: (prompt) => String(foldPrompt(prompt, ['form']) === prompt),
  case: caseOf,
  spaces: (prompt) => String(foldPrompt(prompt, ['spaces']) === prompt),
  punctuation: (prompt) =>
    prompt
      .slice(foldPrompt(prompt, ['punctuation']).length)
      .trim()
      .slice(-1),
};

/** A trait marks a label if that many and that share of its examples have it, and it is so many times rarer in the others. */
const MARKS = { examples: 5, share: 0.6, rarer: 3 };
/** The share of the examples that a fold may make indistinguishable from one with another label. */
const MOST_CONFUSED = 0.005;

function marksALabel(pairs: TextPair[], traitOf: (prompt: string) => string): boolean {
  const [overall, byLabel] = [new Map<string, number>(), new Map<string, Map<string, number>>()];
  for (const { prompt, completion } of pairs) {
    const [trait, own] = [traitOf(prompt), byLabel.get(completion) ?? new Map<string, number>()];
    for (const counts of [overall, own]) addTo(counts, trait);
    byLabel.set(completion, own);
  }
  return [...byLabel.values()].some((own) => {
    const size = sum([...own.values()]);
    return [...own].some(([trait, count]) => {
      const elsewhere = ((overall.get(trait) as number) - count) / (pairs.length - size);
      return count >= MARKS.examples && count / size >= Math.max(MARKS.share, MARKS.rarer * elsewhere);
    });
  });
}

/** Examples whose prompt has come before with another label. */
function conflictsAmong(pairs: TextPair[], ignores: Fold[]): number {
  const labels = new Map<string, string>();
  return pairs.filter(({ prompt, completion }) => {
    const key = foldPrompt(prompt, ignores);
    if (!labels.has(key)) labels.set(key, completion);
    return labels.get(key) !== completion;
  }).length;
}

function ignoredIn(pairs: TextPair[]): Fold[] {
  const conflicts = conflictsAmong(pairs, []);
  const matters = (fold: Fold): boolean =>
    marksALabel(pairs, TRAITS[fold]) ||
    conflictsAmong(pairs, [fold]) - conflicts > Math.max(1, MOST_CONFUSED * pairs.length);
  return (Object.keys(TRAITS) as Fold[]).filter((fold) => !matters(fold));
}

/** `counts` are those of all the answers. A run that goes on from a `known` spelling keeps it, and adds the new labels. */
export function fitLabels(pairs: TextPair[], counts: Map<string, number>, known?: LabelSpelling): LabelSpelling {
  const labels = [...new Set([...(known?.labels ?? []), ...commonestFirst(counts)])];
  return { kind: 'labels', labels, ignores: known?.ignores ?? ignoredIn(pairs) };
}
