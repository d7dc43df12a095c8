import { type AdamWKernel, type AdamWSlot, type MuonKernel, muonBlock } from '@entropy-moe/tensor/lean';
import type { Variable } from '@tensorflow/tfjs-core';
import type { Arguments, Floats } from '../addon.js';
import { addon } from '../backend.js';
import { floats, rounds, shaped, toTensor } from '../operands.js';
import { writableHandle } from './weights.js';

/** The variable's data, after a copy if it is narrow or anything else could see it change. */
function writable(variable: Variable): Floats {
  const handle = writableHandle(variable);
  if (handle !== undefined) return handle;
  const copy = toTensor(addon.slice(floats(variable), 0, variable.size), variable.shape);
  variable.assign(copy);
  copy.dispose();
  return floats(variable);
}

const sparseRows = ({ gradient, sparse }: Pick<AdamWSlot, 'gradient' | 'sparse'>): number =>
  sparse ? (gradient.shape[0] ?? 1) : 0;

export const adamW: AdamWKernel = (slots, { step, beta1, beta2, epsilon, clipNorm, others = [] }) => {
  const states = slots.map(({ value, mean, variance }) => [value, mean, variance].map(writable));
  const args: Arguments = [step, beta1, beta2, epsilon, clipNorm, others.length];
  for (const other of others) args.push(sparseRows(other), floats(other.gradient));
  slots.forEach((slot, i) => {
    const gradient = floats(shaped(slot.gradient, slot.value.shape, 'a gradient'));
    args.push(sparseRows(slot), gradient, ...states[i], slot.learningRate, slot.weightDecay);
  });
  return toTensor(addon.adamW(...args), []);
};

export const muon: MuonKernel = (slots, settings) => {
  const states = slots.map(({ value, mean }) => [value, mean].map(writable));
  const args: Arguments = [settings.momentum, settings.gradientScale, rounds(settings)];
  slots.forEach(({ value, gradient, learningRate, weightDecay, sparse, join, turn }, i) => {
    const [rows, columns] = value.shape.slice(-2);
    args.push(
      value.size / (rows * columns),
      rows,
      columns,
      ...muonBlock({ join }),
      turn?.of ?? 1,
      turn?.number ?? 0,
      Number(sparse),
    );
    args.push(floats(shaped(gradient, value.shape, 'a gradient')), ...states[i], learningRate, weightDecay);
  });
  addon.muon(...args);
};
