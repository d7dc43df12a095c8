import type { AdamWKernel } from '@entropy-moe/tensor';
import type { Variable } from '@tensorflow/tfjs-core';
import { type Arguments, addon, type Floats } from '../addon.js';
import { entryOf, NO_HANDLE } from '../backend.js';
import { floats, shaped, toTensor } from '../operands.js';

/** The variable's data, after a copy if anything else could see it change. */
function writable(variable: Variable): Floats {
  const { handle, refCount } = entryOf(variable.dataId);
  if (handle !== NO_HANDLE && refCount === 1 && !addon.isShared(handle)) return handle;
  const copy = toTensor(addon.slice(floats(variable), 0, variable.size), variable.shape);
  variable.assign(copy);
  copy.dispose();
  return floats(variable);
}

export const adamW: AdamWKernel = (slots, { step, beta1, beta2, epsilon, clipNorm }) => {
  const states = slots.map(({ value, mean, variance }) => [value, mean, variance].map(writable));
  const args: Arguments = [step, beta1, beta2, epsilon, clipNorm];
  slots.forEach(({ value, gradient, learningRate, weightDecay, sparse }, i) => {
    const sparseRows = sparse ? (value.shape[0] ?? 1) : 0;
    args.push(sparseRows, floats(shaped(gradient, value.shape, 'a gradient')), ...states[i], learningRate, weightDecay);
  });
  return toTensor(addon.adamW(...args), []);
};
