// Trivial ways to answer a prompt. A model that does not beat them is not worth its training.
import { NearestText } from './nearest.js';

/** The trivial methods that a task model is compared with. */
export type BaselineName = 'commonest' | 'copy' | 'lookup' | 'nearest';

/** What a trivial method gets on the same examples. */
export interface BaselineScore {
  name: BaselineName;
  exactMatch: number;
  characterErrorRate: number;
}

const DESCRIPTIONS: Record<BaselineName, string> = {
  commonest: 'always giving the commonest answer',
  copy: 'copying the prompt',
  lookup: 'looking up the prompt, or else each of its words',
  nearest: 'giving the answer of the nearest training prompt',
};

/** What a baseline does, in words. */
export const describeBaseline = ({ name }: Pick<BaselineScore, 'name'>): string => DESCRIPTIONS[name];

type Score = Omit<BaselineScore, 'name'>;

/** By exact match, and where that is level by the character error rate. */
export const bestFirst = (a: Score, b: Score): number =>
  b.exactMatch - a.exactMatch || a.characterErrorRate - b.characterErrorRate;

/** @internal A sentence for the user if the model does not beat the best baseline. */
export function baselineWarnings(scores: Score & { baselines: BaselineScore[] }): string[] {
  const [best] = scores.baselines;
  if (!best || bestFirst(scores, best) < 0) return [];
  const remedy =
    best.exactMatch === 1 ? 'These prompts need no model' : 'It needs more examples, more steps, or another --template';
  return [
    `The model does no better than ${describeBaseline(best)}, which gets ${(100 * best.exactMatch).toFixed(1)}% of these examples right. ${remedy}.`,
  ];
}

/** The value that each key came with most often. */
class Votes {
  private readonly counts = new Map<string, Map<string, number>>();
  readonly winners = new Map<string, string>();

  add(key: string, value: string): void {
    const counts = this.counts.get(key) ?? new Map<string, number>();
    const count = (counts.get(value) ?? 0) + 1;
    if (count > (counts.get(this.winners.get(key) ?? value) ?? 0)) this.winners.set(key, value);
    this.counts.set(key, counts.set(value, count));
  }
}

/** Gaps and words in turn. */
const piecesOf = (text: string): string[] => text.split(/([\p{L}\p{M}\p{N}]+)/u);

export type Baselines = Partial<Record<BaselineName, (prompt: string) => string>>;

/** Without `training` examples, only copying is possible, and the `commonest` answer if that is known. */
export function baselinesOf(training: { prompt: string; completion: string }[], commonest?: string): Baselines {
  const copy = (prompt: string): string => prompt;
  if (training.length === 0) return { copy, ...(commonest !== undefined && { commonest: () => commonest }) };
  const [overall, byPrompt, byPiece] = [new Votes(), new Votes(), new Votes()];
  for (const { prompt, completion } of training) {
    overall.add('', completion);
    byPrompt.add(prompt, completion);
    const [given, written] = [prompt, completion].map(piecesOf);
    if (given.length === written.length)
      for (const [i, piece] of given.entries()) if (piece) byPiece.add(piece, written[i]);
  }
  const [prompts, answers] = [[...byPrompt.winners.keys()], [...byPrompt.winners.values()]];
  const nearest = new NearestText(prompts);
  const usual = overall.winners.get('') as string;
  return {
    commonest: () => usual,
    copy,
    lookup: (prompt) =>
      byPrompt.winners.get(prompt) ??
      piecesOf(prompt)
        .map((piece) => byPiece.winners.get(piece) ?? piece)
        .join(''),
    nearest: (prompt) => byPrompt.winners.get(prompt) ?? answers[nearest.find(prompt)] ?? usual,
  };
}
