import { add, engine, onesLike, type Tensor, tidy, zerosLike } from '@tensorflow/tfjs-core';
import { type Gradient, retain, share } from './kernels/dispatch.js';

export type Tape = ReturnType<typeof engine>['state']['activeTape'];

/** Is handed the gradient of the source with this index, and disposes it. */
export type TakeGradient = (index: number, gradient: Tensor) => void;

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

export function release(node: Tape[number]): void {
  for (const tensor of node.saved ?? []) tensor.dispose();
}

/** Turns the gradients of a node's outputs into those of its inputs, and frees the former. */
function stepBack(node: Tape[number], wanted: Set<number>, gradients: Map<number, Tensor>): void {
  const dys = node.outputs.map((output) => gradients.get(output.id));
  if (!dys.some(Boolean)) return;
  tidy(() => {
    if (!node.gradient) throw new Error(`TensorFlow.js has no gradient for ${node.kernelName}`);
    const lazy = (node.gradient as Gradient)(dys as Tensor[], ({ id }) => wanted.has(id));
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

/** Runs `compute` and records its ops on `tape`, whatever was being recorded before. */
export function recordOn<T extends Tensor[]>(tape: Tape, compute: () => T): T {
  const { state } = engine();
  const { activeTape, gradientDepth } = state;
  Object.assign(state, { activeTape: tape, gradientDepth: 1 });
  try {
    return tidy(compute);
  } finally {
    Object.assign(state, { activeTape, gradientDepth });
  }
}

/** For each place on the tape, the sources that it is the first to read. Those that none reads are at its end. */
function firstReaders(tape: Tape, sources: Tensor[]): number[][] {
  const first = new Map<number, number>();
  for (let place = tape.length - 1; place >= 0; place--) {
    for (const { id } of Object.values(tape[place].inputs)) first.set(id, place);
  }
  const lists = Array.from({ length: tape.length + 1 }, (): number[] => []);
  for (const [index, { id }] of sources.entries()) lists[first.get(id) ?? tape.length].push(index);
  return lists;
}

/**
 * Goes back over a tape from the gradients of some outputs, and empties it. Each source's gradient goes to `take` as
 * soon as it is complete.
 */
export function goBack(tape: Tape, seeds: [Tensor, Tensor][], sources: Tensor[], take: TakeGradient): void {
  const wanted = reachable(tape, sources);
  const gradients = new Map(seeds.flatMap(([{ id }, dy]) => (wanted.has(id) ? [[id, retain(dy)] as const] : [])));
  const finished = firstReaders(tape, sources);
  const handOver = (): void => {
    const indices = finished[tape.length];
    for (const index of indices) {
      const gradient = gradients.get(sources[index].id);
      take(index, engine().keep(gradient ? share(gradient) : zerosLike(sources[index])));
    }
    for (const index of indices) {
      gradients.get(sources[index].id)?.dispose();
      gradients.delete(sources[index].id);
    }
  };
  try {
    handOver();
    for (let node = tape.at(-1); node; node = tape.at(-1)) {
      stepBack(node, wanted, gradients);
      release(node);
      tape.pop();
      handOver();
    }
  } finally {
    for (const gradient of gradients.values()) gradient.dispose();
  }
}

/**
 * The value of a scalar loss, which the caller disposes. The gradient of each source goes to `take` during the backward
 * pass, as soon as it is complete. Other tensors made by `loss` are disposed unless they are kept with `tf.keep`.
 */
export function backpropagate(loss: () => Tensor, sources: Tensor[], take: TakeGradient): Tensor {
  if (engine().state.gradientDepth > 0)
    throw new Error('valueAndGradients cannot run inside another gradient computation');
  const tape: Tape = [];
  try {
    return tidy(() => {
      const [value] = recordOn(tape, () => [loss()]);
      goBack(tape, [[value, onesLike(value)]], sources, take);
      return value;
    });
  } finally {
    tape.forEach(release);
  }
}

/**
 * The value of a scalar loss and its gradient for each source (zeros where it has none). The caller disposes both.
 * Unlike `tf.grads`, it frees each activation as soon as the backward pass is done with it.
 * Other tensors made by `loss` are disposed unless they are kept with `tf.keep`.
 */
export function valueAndGradients(loss: () => Tensor, sources: Tensor[]): { value: Tensor; gradients: Tensor[] } {
  return tidy(() => {
    const kept: Tensor[] = [];
    try {
      const value = backpropagate(loss, sources, (index, gradient) => {
        kept[index] = gradient;
      });
      return { value, gradients: kept.map(share) };
    } finally {
      for (const gradient of kept) gradient?.dispose();
    }
  });
}
