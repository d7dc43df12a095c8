import type { BltModel, TrainingSequence } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import type { EntropyModel } from '@entropy-moe/patcher';
import { backpropagate, type Tensor, tf, withPrecision, withRecomputation } from '@entropy-moe/tensor';
import { type TrainingConfig, validateTrainingConfig } from '../settings/config.js';
import { ALONE, type ProcessGroup, sumOver } from './group.js';
import { countTargets, type Example, type Objective, type Outcome, objectiveOf } from './objective.js';
import { sliceScale } from './optimizer.js';
import { checkPrecision } from './precision.js';
import { type Rewarming, scheduleAt } from './schedule.js';
import { type Updater, WholeUpdater } from './updater.js';

/** One update, over all its micro-batches and processes. */
export interface StepMetrics {
  /** Counts from 1. */
  step: number;
  /** Mean cross-entropy per valid byte, in nats, before the update and without the balance penalty. */
  loss: number;
  /** The balance penalty before its coefficient. */
  balance: number;
  /** Before clipping. */
  gradientNorm: number;
  rate: number;
  /** Positions that had a target. */
  validBytes: number;
  patches: number;
  /** [layer][expert]: the share of the layer's byte-weighted choices that went to the expert. Each layer sums to 1. */
  expertLoad: number[][];
}

/** The loss or gradient of a step was not finite. */
export class DivergenceError extends InputError {}

/** Sums of one update, which add up over micro-batches and processes. */
interface Tally {
  loss: number;
  balance: number;
  patches: number;
  loads: number[][];
}

/** Trains the main model on sequences with entropies, or an entropy model on plain ids, one update at a time. */
export class Trainer<Model extends BltModel | EntropyModel = BltModel> {
  readonly config: TrainingConfig;
  /** Updates done so far. */
  stepsDone = 0;
  rewarming: Rewarming | null = null;
  private readonly objective: Objective;
  private readonly updater: Updater;

  /** In a group, every process holds the whole model and optimiser. `train` passes an `updater` that shards them. */
  constructor(
    model: Model,
    config: TrainingConfig,
    private readonly group: ProcessGroup = ALONE,
    updater?: Updater,
  ) {
    this.config = validateTrainingConfig(config);
    checkPrecision(this.config.precision);
    this.objective = objectiveOf(model, this.config);
    this.updater = updater ?? new WholeUpdater(this.objective.parameters, this.config, group);
  }

  /** The optimiser's moments. With `stepsDone` and `rewarming`, they are all the state that a trainer has. */
  get moments(): Parameter[] {
    return this.updater.moments;
  }

  /**
   * One update from the gradients of the micro-batches, each weighted by its share of the valid bytes.
   * A gradient that is not finite changes nothing and throws a `DivergenceError`.
   */
  async step(microBatches: (Model extends BltModel ? TrainingSequence : Example)[][]): Promise<StepMetrics> {
    const step = this.stepsDone + 1;
    const share = scheduleAt(step, this.config, this.rewarming);
    const counts = microBatches.map(countTargets);
    const [validBytes] = sumOver(this.group, [counts.reduce((sum, count) => sum + count, 0)]);
    if (validBytes === 0) throw new InputError('A training step needs at least one target that is not padding.');

    const loads = this.objective.experts.map((experts) => new Array<number>(experts).fill(0));
    const tally: Tally = { loss: 0, balance: 0, patches: 0, loads };
    const { updater } = this;
    const sums: Tensor[] = [];
    try {
      const sources = updater.begin(() => this.objective.hashRows(microBatches.flat()));
      const last = counts.findLastIndex((count) => count > 0);
      for (const [i, examples] of microBatches.entries()) {
        if (counts[i] === 0) continue;
        await this.differentiate(examples, counts[i] / validBytes, sources, tally, (index, gradient) => {
          const earlier = sums[index];
          sums[index] = earlier ? tf.keep(tf.add(earlier, gradient)) : gradient;
          if (earlier) tf.dispose([earlier, gradient]);
          if (i !== last) return;
          updater.receive(index, scaled(sums[index], sliceScale(this.objective.parameters[index], this.config)));
          delete sums[index];
        });
      }
      if (last < 0) for (const [index, { shape }] of sources.entries()) updater.receive(index, tf.zeros(shape));
      await updater.settle();
      const [loss, balance, patches, ...flat] = sumOver(this.group, [
        tally.loss,
        tally.balance,
        tally.patches,
        ...loads.flat(),
      ]);
      const gradientNorm = Number.isFinite(loss) ? await updater.update(step, share) : Number.NaN;
      if (!Number.isFinite(gradientNorm)) {
        const what = Number.isFinite(loss) ? 'gradient' : 'loss';
        throw new DivergenceError(`The ${what} of step ${step} is not finite. Train with a lower rate.`);
      }
      this.stepsDone = step;
      const expertLoad = loads.map(({ length }) => asShares(flat.splice(0, length)));
      this.objective.rebalance?.(expertLoad);
      return { step, loss, balance, gradientNorm, rate: this.config.rate * share, validBytes, patches, expertLoad };
    } finally {
      tf.dispose(sums);
      updater.end();
    }
  }

  /** Frees the optimiser's state. The model stays usable. */
  dispose(): void {
    this.updater.dispose();
  }

  /** Hands the gradients of one micro-batch to `take`, and adds it to `tally`. */
  private async differentiate(
    examples: Example[],
    weight: number,
    sources: Tensor[],
    tally: Tally,
    take: (index: number, gradient: Tensor) => void,
  ): Promise<void> {
    const { precision = 'float32', recompute = false } = this.config;
    let outcome!: Outcome;
    const loss = (): Tensor => {
      outcome = withRecomputation(recompute, () =>
        withPrecision(precision, () => this.objective.evaluate(examples, weight)),
      );
      for (const tensor of [...outcome.scalars, ...outcome.chosen]) tf.keep(tensor);
      return outcome.total;
    };
    const total = backpropagate(loss, sources, take);

    const { scalars, chosen, patchLengths } = outcome;
    try {
      const values = await Promise.all([...scalars, ...chosen].map((tensor) => tensor.data()));
      const [loss, balance = 0] = values.splice(0, scalars.length).map(([value]) => value);
      tally.loss += weight * loss;
      tally.balance += weight * balance;
      tally.patches += patchLengths.length;
      values.forEach((experts, layer) => {
        const topK = experts.length / patchLengths.length;
        for (let i = 0; i < experts.length; i++) tally.loads[layer][experts[i]] += patchLengths[Math.floor(i / topK)];
      });
    } finally {
      tf.dispose([total, scalars, chosen]);
    }
  }
}

/** Takes over the gradient. */
function scaled(gradient: Tensor, factor: number): Tensor {
  if (factor === 1) return gradient;
  const result = tf.keep(tf.tidy(() => tf.mul(gradient, factor)));
  gradient.dispose();
  return result;
}

function asShares(loads: number[]): number[] {
  const total = loads.reduce((sum, load) => sum + load, 0);
  return loads.map((load) => load / total);
}
