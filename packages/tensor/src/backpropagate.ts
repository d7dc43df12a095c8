import { add, engine, onesLike, type Tensor, tidy, zerosLike } from '@tensorflow/tfjs-core';
import { retain, share } from './dispatch.js';

type Tape = ReturnType<typeof engine>['state']['activeTape'];

/** The ids of all tensors that depend on one of the sources. */
function reachable(tape: Tape, sources: Tensor[]): Set<number> {
  const ids = new Set(sources.map((source) => source.id));
  for (const node of tape) {
    if (Object.values(node.inputs).some((input) => ids.has(input.id))) {
      for (const output of node.outputs) if (output.dtype === 'float32') ids.add(output.id);
    }
  }
  return ids;
}

function release(node: Tape[number]): void {
  for (const tensor of node.saved ?? []) tensor.dispose();
}

/** Turns the gradients of a node's outputs into those of its inputs, and frees the former. */
function stepBack(node: Tape[number], wanted: Set<number>, gradients: Map<number, Tensor>): void {
  const dys = node.outputs.map((output) => gradients.get(output.id));
  if (!dys.some(Boolean)) return;
  tidy(() => {
    if (!node.gradient) throw new Error(`TensorFlow.js has no gradient for ${node.kernelName}`);
    const lazy = node.gradient(dys as Tensor[]);
    for (const name in node.inputs) {
      const { id } = node.inputs[name];
      if (!wanted.has(id)) continue;
      const earlier = gradients.get(id);
      gradients.set(id, retain(earlier ? add(earlier, lazy[name]()) : lazy[name]()));
      earlier?.dispose();
    }
  });
  for (const { id } of node.outputs) {
    gradients.get(id)?.dispose();
    gradients.delete(id);
  }
}

/**
 * The value of a scalar loss and its gradient for each source (zeros where it has none). The caller disposes both.
 * Unlike `tf.grads`, it frees each activation as soon as the backward pass is done with it.
 * Other tensors made by `loss` are disposed unless they are kept with `tf.keep`.
 */
export function valueAndGradients(loss: () => Tensor, sources: Tensor[]): { value: Tensor; gradients: Tensor[] } {
  const { state } = engine();
  if (state.gradientDepth > 0) throw new Error('valueAndGradients cannot run inside another gradient computation');
  const tape: Tape = [];
  const gradients = new Map<number, Tensor>();
  try {
    return tidy(() => {
      state.activeTape = tape;
      state.gradientDepth = 1;
      const value = tidy(loss);
      state.gradientDepth = 0;
      const wanted = reachable(tape, sources);
      if (wanted.has(value.id)) gradients.set(value.id, onesLike(value));
      for (let node = tape.at(-1); node; node = tape.at(-1)) {
        stepBack(node, wanted, gradients);
        release(node);
        tape.pop();
      }
      const result = sources.map((source) => {
        const gradient = gradients.get(source.id);
        return gradient ? share(gradient) : zerosLike(source);
      });
      return { value, gradients: result };
    });
  } finally {
    state.gradientDepth = 0;
    state.activeTape = [];
    tape.forEach(release);
    for (const gradient of gradients.values()) gradient.dispose();
  }
}
