// Ops on logits: routing and losses.
import type { Kernels } from '@entropy-moe/tensor/lean';
import { engine } from '@tensorflow/tfjs-core';
import { addon } from '../backend.js';
import { floats, ints, rows, toTensor } from '../operands.js';

export const logitKernels: Kernels = {
  topK: {
    forward([logits], { k }) {
      const chosen = new Int32Array(logits.shape[0] * k);
      addon.topK(...rows(logits), k, chosen);
      return engine().makeTensor(chosen, [logits.shape[0], k], 'int32');
    },
  },
  mixtureWeights: {
    forward([logits, chosen], _attrs, save) {
      const y = toTensor(addon.mixtureWeights(...rows(logits), chosen.shape[1] as number, ints(chosen)), chosen.shape);
      save?.(y, chosen);
      return y;
    },
    backward: (dy, [y, chosen], _attrs, [shape]) => [
      toTensor(addon.mixtureWeightsBackward(...rows(y), shape[1], ints(chosen), floats(dy)), shape),
      null,
    ],
  },
  balancePenalty: {
    forward([logits], { shares }, save) {
      const penalty = toTensor(addon.balancePenalty(...rows(logits), shares), []);
      save?.(logits);
      return penalty;
    },
    backward: (dy, [logits], { shares }) => [
      toTensor(addon.balancePenaltyBackward(...rows(logits), shares, floats(dy)), logits.shape),
    ],
  },
  crossEntropy: {
    forward([logits], { targets, scale }, save) {
      const loss = toTensor(addon.crossEntropy(...rows(logits), targets, scale), []);
      save?.(logits);
      return loss;
    },
    backward: (dy, [logits], { targets, scale }) => [
      toTensor(addon.crossEntropyBackward(...rows(logits), targets, scale, floats(dy)), logits.shape),
    ],
  },
  targetLogProbs: {
    forward: ([logits], { targets }) => toTensor(addon.targetLogProbs(...rows(logits), targets), [logits.shape[0]]),
  },
  softmaxEntropy: {
    forward: ([logits]) => toTensor(addon.softmaxEntropy(...rows(logits)), [logits.shape[0]]),
  },
};
