import { PAD } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import { type Tensor, targetLogProbs } from '@entropy-moe/tensor/lean';
import type { BltModel, TrainingSequence } from '../model.js';
import type { SequenceState } from './sequence-state.js';
import { CHUNK, feedTogether } from './stages.js';

export async function logProbsOf(logits: Tensor, targets: Int32Array): Promise<Float32Array> {
  const logProbs = targetLogProbs(logits, targets);
  return (logProbs.data() as Promise<Float32Array>).finally(() => logProbs.dispose());
}

/** For each row, the summed log-probability of its targets but PAD. Each goes on from a state that `start` makes. */
export async function scoreRows(
  model: BltModel,
  rows: Pick<TrainingSequence, 'ids' | 'targets'>[],
  start: () => SequenceState,
): Promise<number[]> {
  const branches = rows.map((row) => ({ ...row, state: start(), total: 0 }));
  const chunk = Math.ceil(CHUNK / rows.length);
  try {
    for (let at = 0; ; at += chunk) {
      const going = branches.filter(({ ids }) => at < ids.length);
      if (going.length === 0) return branches.map(({ total }) => total);
      const targets = going.map((branch) => branch.targets.subarray(at, at + chunk));
      const inputs = going.map(({ ids }) => ids.subarray(at, at + chunk));
      const states = going.map(({ state }) => state);
      const { logits } = await feedTogether(model, states, inputs);
      const logProbs = await logProbsOf(logits, packIds(targets)).finally(() => logits.dispose());
      let t = 0;
      for (const [i, branch] of going.entries()) {
        for (const target of targets[i]) {
          if (target !== PAD) branch.total += logProbs[t];
          t++;
        }
      }
    }
  } finally {
    for (const { state } of branches) state.dispose();
  }
}
