// The `aligned` template, for answers that follow their prompt character by character.

import type { BltModel } from '../model.js';
import type { AlignedSpelling, Direction } from '../spelling-config.js';
import { AlignedIds } from './aligned-ids.js';
import { answerText, answerUnits, type PromptParts, promptParts } from './aligned-text.js';
import { type Beam, searchChunks } from './beam.js';
import { align, type EditOdds, editOdds } from './edits.js';
import { guideFor } from './guide.js';
import {
  type AnswerSearch,
  type Augmentation,
  answerIds,
  fits,
  likeliestFirst,
  logSumExp,
  type ScoredText,
  type SpelledRow,
  type Speller,
  type WholeAnswer,
} from './speller.js';
import { targetScores } from './target-scores.js';

type Breadth = Pick<Beam, 'width' | 'margin' | 'merges'>;

/** Several paths may give one text, so the beam is wider than the number of answers. */
const breadthFor = (count: number): Breadth =>
  count === 1 ? { width: 4, margin: 5, merges: true } : { width: 3 * count, margin: 30, merges: false };
/** Under a constraint, likely paths may lead nowhere, so less likely ones are kept. */
const GUIDED_MARGIN_FACTOR = 2;
/** Nats that an answer loses if only the constraint, and no actions of the model, could give it. */
const FORCED = 100;

/** From the order of the prompt to that of a walk, or back. */
const turned = (chunks: string[][], direction: Direction): string[][] =>
  direction === 'forward' ? chunks : chunks.map((chunk) => chunk.toReversed()).reverse();

export class AlignedSpeller implements Speller {
  private readonly ids: AlignedIds;
  private readonly odds: (character: string) => EditOdds;

  constructor(private readonly spelling: AlignedSpelling) {
    this.ids = new AlignedIds(spelling);
    this.odds = editOdds(spelling.edits);
  }

  /** One for each direction. */
  rows(prompt: string, answer: string, augmentation?: Augmentation): SpelledRow[] {
    const { spelling } = this;
    const parts = promptParts(spelling, prompt);
    const chunks = align(this.odds, parts.characters, answerUnits(spelling, answer));
    return chunks ? this.rowsOf(parts, chunks, spelling.directions, augmentation) : [];
  }

  async answers(model: BltModel, prompt: string, search: AnswerSearch): Promise<WholeAnswer[]> {
    const found = await this.matchingAnswers(model, prompt, search);
    return found.map((answer) => ({ ...answer, ids: answerIds(answer.text) }));
  }

  /** A constraint only guides a second search, so it costs nothing where the first finds enough answers that match. */
  private async matchingAnswers(model: BltModel, prompt: string, search: AnswerSearch): Promise<ScoredText[]> {
    const { spelling, ids } = this;
    const { count, constraint, maxBytes, signal } = search;
    const free = await this.freeAnswers(model, prompt, search);
    if (!constraint) return free;
    const fitting = free.filter(({ text }) => fits(text, search));
    if (fitting.length >= Math.min(count, free.length)) return fitting;

    const guide = guideFor(spelling, constraint, maxBytes);
    const { width, margin, merges } = breadthFor(count);
    const walk = ids.walk(promptParts(spelling, prompt), spelling.directions[0]);
    const found = await searchChunks(model, ids, walk, {
      ...{ width, margin: GUIDED_MARGIN_FACTOR * margin, merges },
      ...{ longestChunk: spelling.longestChunk, guide, signal },
    });
    const byText = new Map<string, number>();
    for (const path of found.toReversed()) byText.set((path.guide ?? guide).closed(), path.logProb);
    if (found.length === 0) byText.set(guide.closed(), 0);
    for (const { text } of fitting) byText.delete(text);
    const scores = await this.score(model, prompt, [...byText.keys()]);
    const guided = Array.from(byText, ([text, logProb], i) => ({
      text,
      logProb: Math.max(scores[i], logProb - FORCED),
    }));
    return [...fitting, ...guided].sort(likeliestFirst);
  }

  /** An answer's score is the mean over the directions, each of which sees what the other has yet to write. */
  private async freeAnswers(model: BltModel, prompt: string, { count, signal }: AnswerSearch): Promise<ScoredText[]> {
    const { spelling, ids } = this;
    const { longestChunk, directions } = spelling;
    const [searched, ...others] = directions;
    const parts = promptParts(spelling, prompt);
    const found = await searchChunks(model, ids, ids.walk(parts, searched), {
      ...breadthFor(count),
      longestChunk,
      signal,
    });
    const alignments = found.map(({ chunks }) => turned(chunks, searched));
    const rescored = found.length > 1 && others.length > 0;
    const rows = rescored ? alignments.map((chunks) => this.rowsOf(parts, chunks, others)) : [];
    const more = await targetScores(model, rows);
    const byText = new Map<string, number[]>();
    for (const [i, { logProb }] of found.entries()) {
      const text = answerText(spelling, alignments[i].flat());
      byText.set(text, [...(byText.get(text) ?? []), rescored ? (logProb + more[i]) / directions.length : logProb]);
    }
    return Array.from(byText, ([text, scores]) => ({ text, logProb: logSumExp(scores) })).sort(likeliestFirst);
  }

  /** By each answer's likeliest alignment alone, so a little under its whole probability. */
  async score(model: BltModel, prompt: string, answers: string[]): Promise<number[]> {
    const totals = await targetScores(
      model,
      answers.map((answer) => this.rows(prompt, answer)),
    );
    return totals.map((total) => total / this.spelling.directions.length);
  }

  private rowsOf(
    parts: PromptParts,
    chunks: string[][],
    directions: Direction[],
    augmentation?: Augmentation,
  ): SpelledRow[] {
    const { ids } = this;
    const rows = directions.map((direction) =>
      ids.row(ids.walk(parts, direction, augmentation), turned(chunks, direction), augmentation),
    );
    return rows.includes(undefined) ? [] : (rows as SpelledRow[]);
  }
}
