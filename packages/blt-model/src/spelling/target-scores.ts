import { MOST_TOGETHER } from '../decoding/batcher.js';
import { scoreRows } from '../decoding/score-rows.js';
import { SequenceState } from '../decoding/sequence-state.js';
import type { BltModel } from '../model.js';
import { brokenLogits } from '../require-model.js';
import type { SpelledRow } from './speller.js';

/** For each group of rows, the summed log-probability of its targets; minus infinity if it has no rows. */
export async function targetScores(model: BltModel, groups: SpelledRow[][]): Promise<number[]> {
  const totals = groups.map(({ length }): number => (length > 0 ? 0 : Number.NEGATIVE_INFINITY));
  const rows = groups.flatMap((group, owner) => group.map((row) => ({ ...row, owner })));
  for (let at = 0; at < rows.length; at += MOST_TOGETHER) {
    const together = rows.slice(at, at + MOST_TOGETHER);
    const scores = await scoreRows(model, together, () => new SequenceState(model));
    for (const [i, { owner }] of together.entries()) totals[owner] += scores[i];
  }
  if (totals.some(Number.isNaN)) throw brokenLogits('the answer has no score');
  return totals;
}
