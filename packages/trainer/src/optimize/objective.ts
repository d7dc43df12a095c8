// What each kind of model minimises, and what a step reports about it.
import { BltModel, type TrainingSequence } from '@entropy-moe/blt-model';
import { PAD } from '@entropy-moe/core';
import { type Parameter, packIds } from '@entropy-moe/nn';
import type { EntropyModel } from '@entropy-moe/patcher';
import { crossEntropy, type Tensor, tf } from '@entropy-moe/tensor';
import type { TrainingConfig } from '../settings/config.js';
import { partsOf } from '../settings/parts.js';

/** Ids with the id to predict at each position; PAD where there is none. */
export type Example = Pick<TrainingSequence, 'ids' | 'targets'>;

/** The loss of one micro-batch. The caller disposes the tensors. */
export interface Outcome {
  /** Scalar to minimise, times the micro-batch's weight. */
  total: Tensor;
  /** Scalars: the mean loss in nats, then the balance penalty if there is one. */
  scalars: Tensor[];
  /** Per sparse layer, int32 [P, K]. */
  chosen: Tensor[];
  patchLengths: number[];
}

export interface Objective {
  parameters: Parameter[];
  /** How many experts each sparse layer has. */
  experts: number[];
  /** The rows of the hash table that these examples read. */
  hashRows(examples: Example[]): Int32Array;
  evaluate(examples: Example[], weight: number): Outcome;
  /** Called after an update, with each layer's shares of the load. */
  rebalance?(expertLoad: number[][]): void;
}

export function countTargets(examples: Example[]): number {
  let count = 0;
  for (const { targets } of examples) for (let t = 0; t < targets.length; t++) if (targets[t] !== PAD) count++;
  return count;
}

function mainObjective(model: BltModel, config: TrainingConfig): Objective {
  const { balanceCoefficient, balanceWeighting, zLossCoefficient, selectionBiasRate = 0 } = config;
  const { trained, frozen } = partsOf(model, config);
  return {
    parameters: trained,
    rebalance(expertLoad) {
      for (const [layer, { selectionBias }] of model.global.expertLayers.entries()) {
        if (!selectionBias || frozen.includes(selectionBias)) continue;
        const moves = expertLoad[layer].map(
          (share, _, { length }) => selectionBiasRate * Math.sign(1 / length - share),
        );
        tf.tidy(() => selectionBias.value.assign(tf.add(selectionBias.value, moves)));
      }
    },
    experts: model.global.expertLayers.map((layer) => layer.config.experts),
    hashRows: (examples) =>
      packIds((examples as TrainingSequence[]).map(({ ids, hashRows }) => hashRows ?? model.encoder.hasher.rows(ids))),
    evaluate(examples, weight) {
      const options = { balanceCoefficient, balanceWeighting, zLossCoefficient, weight };
      const { total, lossNats, balance, routes, batch } = model.loss(examples as TrainingSequence[], options);
      const chosen = routes.map((route) => route.chosen);
      return { total, scalars: [lossNats, balance], chosen, patchLengths: batch.patches.lengths };
    },
  };
}

function entropyObjective(model: EntropyModel): Objective {
  return {
    parameters: model.parameters.list(),
    experts: [],
    hashRows: () => new Int32Array(0),
    evaluate(examples, weight) {
      const logits = model.forward(examples.map(({ ids }) => ids));
      const loss = crossEntropy(logits, packIds(examples.map(({ targets }) => targets)), 1 / countTargets(examples));
      return { total: tf.mul(loss, weight), scalars: [loss], chosen: [], patchLengths: [] };
    },
  };
}

export function objectiveOf(model: BltModel | EntropyModel, config: TrainingConfig): Objective {
  return model instanceof BltModel ? mainObjective(model, config) : entropyObjective(model);
}
