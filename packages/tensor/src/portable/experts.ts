import * as tf from '@tensorflow/tfjs-core';
import { type Definition, withoutGradients } from '../kernels/dispatch.js';
import { feedForward } from './dense.js';
import { restoreOrder, takeRows } from './rows.js';

export const topK: Definition<'topK'> = ([logits], { k }) => {
  // Only on the host is the order of ties certain. A backend that cannot be read synchronously brings a kernel.
  const [rows, count] = logits.shape as [number, number];
  const values = logits.dataSync();
  const chosen = new Int32Array(rows * k);
  for (let row = 0; row < rows; row++) {
    const order = Array.from({ length: count }, (_, expert) => expert);
    order.sort((a, b) => values[row * count + b] - values[row * count + a] || a - b);
    chosen.set(order.slice(0, k), row * k);
  }
  return tf.tensor(chosen, [rows, k], 'int32');
};

export const mixtureWeights: Definition<'mixtureWeights'> = ([logits, chosen]) => {
  const picks = withoutGradients(() => {
    const experts = tf.range(0, logits.shape[1] as number, 1, 'int32');
    return tf.cast(tf.equal(tf.expandDims(chosen, 2), experts), 'float32'); // [N, K, E]
  });
  return tf.softmax(tf.sum(tf.mul(picks, tf.expandDims(logits, 1)), 2));
};

export const experts: Definition<'experts'> = ([x, weights, chosen, gate, up, down, residual], attrs) => {
  const [rows, k] = chosen.shape as [number, number];
  const slotsOf: number[][] = Array.from({ length: gate.shape[0] }, () => []);
  chosen.dataSync().forEach((expert, slot) => {
    slotsOf[expert].push(slot);
  });
  const [gates, ups, downs] = [gate, up, down].map((stack) => tf.split(stack, stack.shape[0], 0));
  const outputs = slotsOf.flatMap((slots, expert) => {
    if (slots.length === 0) return [];
    const patches = Int32Array.from(slots, (slot) => Math.floor(slot / k));
    const matrices = [gates, ups, downs].map((parts) => tf.reshape(parts[expert], parts[expert].shape.slice(1)));
    return [feedForward([takeRows(x, patches), ...matrices], attrs)];
  });
  const bySlot = tf.reshape(restoreOrder(tf.concat(outputs, 0), slotsOf.flat()), [rows, k, -1]);
  const mixed = tf.sum(tf.mul(bySlot, tf.expandDims(weights, 2)), 1);
  return residual ? tf.add(residual, mixed) : mixed;
};

export const balancePenalty: Definition<'balancePenalty'> = ([logits], { shares }) => {
  const count = logits.shape[1] as number;
  const mass = tf.sum(tf.mul(tf.softmax(logits), tf.tensor(shares, [shares.length, 1])), 0);
  return tf.mul(tf.sum(tf.square(tf.sub(mass, 1 / count))), count);
};
