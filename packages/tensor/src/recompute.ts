// Trades time for memory: a stretch of the forward pass keeps only its inputs, and is run again in the backward pass.
import { engine, type Tensor, tidy, Variable } from '@tensorflow/tfjs-core';
import { goBack, recordOn, release, type Tape } from './backpropagate.js';
import { type Gradient, retain, share } from './kernels/dispatch.js';
import { currentPrecision, withPrecision } from './precision.js';

let enabled = false;

/** Turns recomputation on or off while `compute` runs, which must not be asynchronous. */
export function withRecomputation<T>(on: boolean, compute: () => T): T {
  const outer = enabled;
  enabled = on;
  try {
    return compute();
  } finally {
    enabled = outer;
  }
}

/**
 * Returns `compute(inputs)` and disposes its temporaries. It must give the same new tensors each time, and read none
 * but `inputs` and variables.
 */
export function recomputable(inputs: Tensor[], compute: (inputs: Tensor[]) => Tensor[]): Tensor[] {
  const { state } = engine();
  if (!enabled || state.gradientDepth === 0 || state.kernelDepth > 0) return tidy(() => compute(inputs));
  const precision = currentPrecision();
  const taped = <T>(given: Tensor[], use: (tape: Tape, outputs: Tensor[]) => T): T => {
    const tape: Tape = [];
    try {
      const run = (): Tensor[] => withRecomputation(false, () => withPrecision(precision, () => compute(given)));
      return use(tape, recordOn(tape, run));
    } finally {
      tape.forEach(release);
    }
  };
  return taped(inputs, (firstTape, outputs) => {
    const read = firstTape.flatMap((node) => Object.values(node.inputs));
    const variables = [...new Set(read.filter((tensor) => tensor instanceof Variable))];
    const [all, saved] = [[...inputs, ...variables], inputs.map(retain)];
    const floats = [...all.keys()].filter((i) => all[i].dtype === 'float32');
    const gradient: Gradient = (dys, isWanted = () => true) =>
      taped(saved, (tape, again) => {
        const wanted = floats.filter((i) => isWanted(all[i]));
        const lazy: Record<string, () => Tensor> = {};
        const seeds = again.flatMap((output, i): [Tensor, Tensor][] => (dys[i] ? [[output, dys[i]]] : []));
        const sources = wanted.map((i) => saved[i] ?? all[i]);
        goBack(tape, seeds, sources, (index, kept) => {
          const own = share(kept);
          kept.dispose();
          lazy[wanted[index]] = () => own;
        });
        return lazy;
      });
    const differentiable = Object.fromEntries(floats.map((i) => [i, all[i]]));
    state.activeTape.push({
      id: state.nextTapeNodeId++,
      kernelName: 'recomputed',
      inputs: differentiable,
      outputs,
      saved,
      gradient,
    });
    return outputs;
  });
}
