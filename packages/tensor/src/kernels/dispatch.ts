import { engine, type Tensor } from '@tensorflow/tfjs-core';
import type { Kernel, Kernels, OpAttrs, OpName } from './contracts.js';

const NONE: Kernels = {};
const kernelsByBackend = new Map<string, Kernels>();

/** Gives a tfjs backend its own kernels for fused ops, in addition to any registered before. */
export function registerKernels(backend: string, kernels: Kernels): void {
  kernelsByBackend.set(backend, { ...kernelsByBackend.get(backend), ...kernels });
}

/** The kernels of the backend in use. */
export function activeKernels(): Kernels {
  return kernelsByBackend.get(engine().backendName) ?? NONE;
}

/** @internal Whether waiting for a result costs more than a little work that spares the wait. */
export const readsAreSlow = (): boolean => activeKernels().slowReads ?? false;

/** @internal Leaves the small backend that `ask` may start in a page for a whole one. Any other stays. */
export async function readyForTraining(): Promise<void> {
  await activeKernels().makeWayForTraining?.();
}

/** @internal A new handle on the same data. Cheaper than `clone`, and never recorded. */
export function share(tensor: Tensor): Tensor {
  const tf = engine();
  tf.backend.incRef(tensor.dataId);
  return tf.makeTensorFromTensorInfo(tensor);
}

/** @internal A new handle on the same data, which survives `tidy`. */
export const retain = (tensor: Tensor): Tensor => engine().keep(share(tensor));

/** Runs `compute` without recording, so that its results count as constants. */
export function withoutGradients<T>(compute: () => T): T {
  const { state } = engine();
  state.kernelDepth++;
  try {
    return compute();
  } finally {
    state.kernelDepth--;
  }
}

/** A tape node's way back. `isWanted` says which of its inputs will be asked for their gradients. */
export type Gradient = (dys: Tensor[], isWanted?: (input: Tensor) => boolean) => Record<string, () => Tensor>;

/**
 * Runs a kernel and records it on the tfjs tape as one node. `tf.customGrad` would do the same, but opens two scopes
 * and runs one more kernel per saved tensor, which is more than a small model's op costs.
 */
export function runKernel<Attrs>(name: string, kernel: Kernel<Attrs>, inputs: Tensor[], attrs: Attrs): Tensor {
  const { state } = engine();
  if (state.gradientDepth === 0 || state.kernelDepth > 0) return kernel.forward(inputs, attrs);
  const { backward } = kernel;
  if (!backward) return withoutGradients(() => kernel.forward(inputs, attrs));

  const saved: Tensor[] = [];
  const save = (...tensors: Tensor[]): void => void saved.push(...tensors.map(retain));
  const output = withoutGradients(() => kernel.forward(inputs, attrs, save));
  const shapes = inputs.map((input) => input.shape);
  const differentiable: Record<string, Tensor> = {};
  inputs.forEach((input, i) => {
    if (input.dtype === 'float32') differentiable[i] = input;
  });
  const gradient: Gradient = ([dy], isWanted) => {
    const lazy: Record<string, () => Tensor> = {};
    backward(dy, saved, attrs, shapes, isWanted && inputs.map(isWanted)).forEach((result, i) => {
      if (result) lazy[i] = () => result;
    });
    return lazy;
  };
  const id = state.nextTapeNodeId++;
  state.activeTape.push({ id, kernelName: name, inputs: differentiable, outputs: [output], saved, gradient });
  return output;
}

/** An op written with stock tfjs ops (or other fused ops), and differentiated by tfjs. */
export type Definition<Name extends OpName> = (inputs: Tensor[], attrs: OpAttrs[Name]) => Tensor;

/** Runs the backend's kernel for an op if it has one, and the portable definition otherwise. */
export function runOp<Name extends OpName>(
  name: Name,
  definition: Definition<Name>,
  inputs: Tensor[],
  attrs: OpAttrs[Name],
): Tensor {
  const kernel = activeKernels()[name] as Kernel<OpAttrs[Name]> | undefined;
  return kernel ? runKernel(name, kernel, inputs, attrs) : engine().tidy(() => definition(inputs, attrs));
}
