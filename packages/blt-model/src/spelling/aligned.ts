// The `aligned` template, for answers that follow their prompt character by character.

import type { BltModel } from '../model.js';
import type { AlignedSpelling, Direction } from '../spelling-config.js';
import { AlignedIds } from './aligned-ids.js';
import { answerText, answerUnits, type PromptParts, promptParts } from './aligned-text.js';
import { searchChunks } from './beam.js';
import { align, type EditOdds, editOdds } from './edits.js';
import {
  type Augmentation,
  likeliestFirst,
  logSumExp,
  type ScoredText,
  type SpelledRow,
  type Speller,
} from './speller.js';
import { targetScores } from './target-scores.js';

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

  /** An answer's score is the mean over the directions, each of which sees what the other has yet to write. */
  async answers(model: BltModel, prompt: string, signal?: AbortSignal): Promise<ScoredText[]> {
    const { spelling, ids } = this;
    const { longestChunk, directions } = spelling;
    const [searched, ...others] = directions;
    const parts = promptParts(spelling, prompt);
    const found = await searchChunks(model, ids, ids.walk(parts, searched), { longestChunk, signal });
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
