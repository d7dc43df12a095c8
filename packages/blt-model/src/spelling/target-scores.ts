import { PAD, sum, VOCAB_SIZE } from '@entropy-moe/core';
import { logSoftmax } from '../decoding/log-softmax.js';
import { scoreRows } from '../decoding/score-rows.js';
import { SequenceState } from '../decoding/sequence-state.js';
import { CHUNK } from '../decoding/stages.js';
import { rowLogits } from '../decoding/whole-rows.js';
import type { BltModel } from '../model.js';
import { brokenLogits } from '../require-model.js';
import type { SpelledRow } from './speller.js';

async function rowScore(model: BltModel, row: SpelledRow): Promise<number> {
  if (row.ids.length > CHUNK) return (await scoreRows(model, [row], () => new SequenceState(model)))[0];
  const logits = await rowLogits(model, row.ids);
  const at = (t: number): Float32Array => logSoftmax(logits.subarray(t * VOCAB_SIZE, (t + 1) * VOCAB_SIZE));
  return row.targets.reduce((total, target, t) => (target === PAD ? total : total + at(t)[target]), 0);
}

/** @internal For each group of rows, the summed log-probability of its targets; minus infinity if it has no rows. */
export async function targetScores(model: BltModel, groups: SpelledRow[][]): Promise<number[]> {
  const totals = await Promise.all(
    groups.map(async (rows) =>
      rows.length > 0 ? sum(await Promise.all(rows.map((row) => rowScore(model, row)))) : Number.NEGATIVE_INFINITY,
    ),
  );
  if (totals.some(Number.isNaN)) throw brokenLogits('the answer has no score');
  return totals;
}
