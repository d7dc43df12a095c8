import * as tf from '@tensorflow/tfjs-core';
import { type Definition, runOp, withoutGradients } from '../kernels/dispatch.js';
import { product } from './bfloat16.js';
import { takeRows } from './rows.js';

export const linear: Definition<'linear'> = ([x, ...rest], { residualScale, precision }) => {
  const weights = residualScale === 0 ? rest : rest.slice(0, -1);
  const y = tf.concat(
    weights.map((weight) => product(x, weight, precision, false, true)),
    1,
  );
  return residualScale === 0 ? y : tf.add(y, tf.mul(rest[weights.length], residualScale));
};

export const rmsNorm: Definition<'rmsNorm'> = ([x, weight], { epsilon }) =>
  tf.mul(tf.mul(x, tf.rsqrt(tf.add(tf.mean(tf.square(x), 1, true), epsilon))), weight);

export const swiglu: Definition<'swiglu'> = ([gateUp]) => {
  const [gate, up] = tf.split(gateUp, 2, 1);
  return tf.mul(tf.mul(gate, tf.sigmoid(gate)), up);
};

export const feedForward: Definition<'feedForward'> = ([x, gate, up, down, ...residual], { precision }) => {
  const hidden = runOp('swiglu', swiglu, [runOp('linear', linear, [x, gate, up], { residualScale: 0, precision })], {});
  return runOp('linear', linear, [hidden, down, ...residual], { residualScale: residual.length, precision });
};

export const embeddingSum: Definition<'embeddingSum'> = ([table, base], { ids, perRow }) => {
  const sum = tf.sum(tf.reshape(takeRows(table, ids), [ids.length / perRow, perRow, table.shape[1] as number]), 1);
  return base ? tf.add(base, sum) : sum;
};

function logProbsOf(logits: tf.Tensor, targets: Int32Array): tf.Tensor {
  const vocabulary = logits.shape[1] as number;
  const cells = targets.map((target, row) => row * vocabulary + target);
  return tf.reshape(takeRows(tf.reshape(tf.logSoftmax(logits), [logits.size, 1]), cells), [targets.length]);
}

export const crossEntropy: Definition<'crossEntropy'> = ([logits], { targets, scale }) => {
  const weights = Float32Array.from(targets, (target) => (target === 0 ? 0 : -scale));
  return tf.sum(tf.mul(logProbsOf(logits, targets), tf.tensor1d(weights)));
};

export const targetLogProbs: Definition<'targetLogProbs'> = ([logits], { targets }) =>
  withoutGradients(() => logProbsOf(logits, targets));

export const softmaxEntropy: Definition<'softmaxEntropy'> = ([logits]) =>
  withoutGradients(() => {
    const logProbs = tf.logSoftmax(logits);
    return tf.neg(tf.sum(tf.mul(tf.exp(logProbs), logProbs), 1));
  });
