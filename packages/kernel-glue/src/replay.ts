// Records the addon's calls, so that one call can repeat them all. kernels/native/replay.cc has the other half.
import type { HostArray, Recorder, Replay } from '@entropy-moe/tensor/lean';
import { dispose, type Tensor, type TensorInfo, tidy, Variable } from '@tensorflow/tfjs-core';
import type { Addon, Handle } from './addon.js';
import { active, addon, entryOf, NO_HANDLE } from './backend.js';
import { alias, floats, toTensor, watch } from './operands.js';

const handleOf = (tensor: TensorInfo): Handle => entryOf(tensor.dataId).handle;

const hasHandle = (tensor: TensorInfo): boolean => handleOf(tensor) !== NO_HANDLE;

const copyOf = (tensor: Tensor): Tensor => toTensor(addon.share(floats(tensor)), tensor.shape);

function replayOf(
  tape: Float64Array,
  weights: Tensor[],
  widths: number[],
  handles: Handle[],
  examples: HostArray[],
): Replay {
  const entries = weights.map((weight) => entryOf(weight.dataId));
  const results = new Int32Array(2 * widths.length);
  // V8 keeps a small array on its own heap, and moving one out for the addon costs more than copying it.
  const copies = examples.map((array) => array.slice());
  const args: Parameters<Addon['replay']> = [tape, results, ...handles, ...copies];
  const recordedOn = active;
  return (inputs, arrays) => {
    if (active !== recordedOn) return undefined;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i].dataId !== entries[i] || entries[i].refCount === 0) return undefined;
    }
    for (let i = 0; i < inputs.length; i++) {
      args[2 + i] = handleOf(inputs[i]);
      if (args[2 + i] === NO_HANDLE) return undefined;
    }
    for (let i = 0; i < copies.length; i++) copies[i].set(arrays[i]);
    addon.replay(...args);
    const outputs: Tensor[] = [];
    for (let i = 0; i < widths.length; i++)
      outputs.push(toTensor(results[2 * i], [results[2 * i + 1] / widths[i], widths[i]]));
    return outputs;
  };
}

export const record: Recorder = (inputs, arrays, compute) => {
  // Two inputs may hold the same data now and not later, so each gets a handle of its own.
  const distinct = inputs.map(copyOf);
  const read = new Set<TensorInfo>();
  let outputs: Tensor[] = [];
  let weights: Tensor[] = [];
  let tape: number[] | undefined;
  watch.read = read;
  addon.startRecording(...distinct.map(handleOf), ...arrays);
  try {
    outputs = tidy(() =>
      compute(distinct).map((output) => (typeof floats(output) === 'number' ? alias(output) : copyOf(output))),
    );
    weights = [...read].filter((tensor): tensor is Variable => tensor instanceof Variable && hasHandle(tensor));
  } finally {
    watch.read = undefined;
    tape = addon.finishRecording(weights.length, ...[...weights, ...outputs].map(handleOf));
    dispose(distinct);
  }
  const widths = outputs.map(({ shape }) => shape[1] as number);
  return { outputs, replay: tape && replayOf(Float64Array.from(tape), weights, widths, inputs.map(handleOf), arrays) };
};
