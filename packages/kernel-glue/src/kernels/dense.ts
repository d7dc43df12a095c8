import type { Kernels, ProductAttrs, Save } from '@entropy-moe/tensor/lean';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { Arguments, Handle } from '../addon.js';
import { addon } from '../backend.js';
import {
  alias,
  floats,
  ints,
  Operation,
  optional,
  productKind,
  rows,
  shaped,
  toTensor,
  toTensors,
} from '../operands.js';

function linearArguments(inputs: Tensor[], weightCount: number, attrs: ProductAttrs): Arguments {
  const args: Arguments = rows(inputs[0]);
  args.push(productKind(attrs), weightCount);
  for (let i = 1; i <= weightCount; i++) {
    const outputs = inputs[i].shape[0];
    args.push(outputs, floats(shaped(inputs[i], [outputs, args[1] as number], 'a weight')));
  }
  return args;
}

/** A dense block, or with `routes` (mixture weights and chosen experts) a stack of experts. */
function blockArguments([x, gate, up, down, ...routes]: Tensor[], attrs: ProductAttrs): Arguments {
  const args: Arguments = rows(x);
  const width = x.shape[1] as number;
  const stack = routes.length > 0 ? [gate.shape[0]] : [];
  const hidden = gate.shape[stack.length];
  const inward = [...stack, hidden, width];
  args.push(productKind(attrs), hidden, stack[0] ?? 0);
  args.push(floats(shaped(gate, inward, 'gate')), floats(shaped(up, inward, 'up')));
  args.push(floats(shaped(down, [...stack, width, hidden], 'down')));
  if (routes.length > 0) {
    const [weights, chosen] = routes;
    args.push(chosen.shape[1] as number, ints(chosen), floats(shaped(weights, chosen.shape, 'weights')));
  }
  return args;
}

function runBlock(block: Tensor[], residual: Tensor | undefined, attrs: ProductAttrs, save?: Save): Tensor {
  const { shape } = block[0];
  const args = blockArguments(block, attrs);
  args.push(save ? 1 : 0, ...optional(residual, shape, 'the residual'));
  const result = addon.feedForward(...args);
  if (!save) return toTensor(result as Handle, shape);
  const slots = block[5]?.size ?? shape[0];
  const [y, gateUp] = toTensors(result as Handle[], [shape, [slots, 2 * (block[1].shape.at(-2) as number)]]);
  save(gateUp, ...block);
  gateUp.dispose();
  return y;
}

/** Whether none of the inputs from `first` up to `end` needs a gradient. */
const areFrozen = (wanted: boolean[] | undefined, first: number, end: number): boolean =>
  wanted !== undefined && !wanted.slice(first, end).includes(true);

/** The gradients of x, gate, up, down and, if there are any, the mixture weights. */
function blockGradients(
  dy: Tensor,
  [gateUp, ...block]: Tensor[],
  attrs: ProductAttrs,
  frozen: boolean,
): (Tensor | null)[] {
  const handles = [
    addon.feedForwardBackward(...blockArguments(block, attrs), floats(gateUp), floats(dy), Number(frozen)),
  ].flat();
  return block
    .slice(0, 5)
    .map(({ shape }, i) => (frozen && i >= 1 && i <= 3 ? null : toTensor(handles.shift() as Handle, shape)));
}

export const denseKernels: Kernels = {
  linear: {
    forward(inputs, attrs, save) {
      const { residualScale } = attrs;
      const weightCount = inputs.length - (residualScale === 0 ? 1 : 2);
      const shape = [inputs[0].shape[0], 0];
      for (let i = 1; i <= weightCount; i++) shape[1] += inputs[i].shape[0];
      const args = linearArguments(inputs, weightCount, attrs);
      args.push(residualScale, ...optional(inputs[weightCount + 1], shape, 'the residual'));
      const y = toTensor(addon.linear(...args), shape);
      save?.(...inputs.slice(0, weightCount + 1));
      return y;
    },
    backward(dy, saved, attrs, shapes, wanted) {
      const { residualScale } = attrs;
      const frozen = areFrozen(wanted, 1, saved.length);
      const handles = [
        addon.linearBackward(...linearArguments(saved, saved.length - 1, attrs), floats(dy), Number(frozen)),
      ].flat();
      const gradients = saved.map((_, i) => (i < handles.length ? toTensor(handles[i], shapes[i]) : null));
      if (residualScale === 0) return gradients;
      if (residualScale === 1) return [...gradients, alias(dy)];
      const scaled = addon.combine(Operation.multiply, floats(dy), Float32Array.of(residualScale));
      return [...gradients, toTensor(scaled, dy.shape)];
    },
  },
  rmsNorm: {
    forward([x, weight], { epsilon }, save) {
      const y = toTensor(addon.rmsNorm(...rows(x), floats(weight), epsilon), x.shape);
      save?.(x, weight);
      return y;
    },
    backward: (dy, [x, weight], { epsilon }, shapes) =>
      toTensors(addon.rmsNormBackward(...rows(x), floats(weight), epsilon, floats(dy)), shapes),
  },
  swiglu: {
    forward([x], _attrs, save) {
      const y = toTensor(addon.swiglu(...rows(x)), [x.shape[0], (x.shape[1] as number) / 2]);
      save?.(x);
      return y;
    },
    backward: (dy, [x]) => [toTensor(addon.swigluBackward(...rows(x), floats(dy)), x.shape)],
  },
  feedForward: {
    forward: (inputs, attrs, save) => runBlock(inputs.slice(0, 4), inputs[4], attrs, save),
    backward: (dy, saved, attrs, shapes, wanted) => [
      ...blockGradients(dy, saved, attrs, areFrozen(wanted, 1, 4)),
      ...(shapes[4] ? [alias(dy)] : []),
    ],
  },
  experts: {
    forward: ([x, weights, chosen, gate, up, down, residual], attrs, save) =>
      runBlock([x, gate, up, down, weights, chosen], residual, attrs, save),
    backward(dy, saved, attrs, shapes, wanted) {
      const [x, gate, up, down, weights] = blockGradients(dy, saved, attrs, areFrozen(wanted, 3, 6));
      return [x, weights, null, gate, up, down, ...(shapes[6] ? [alias(dy)] : [])];
    },
  },
  embeddingSum: {
    forward([table, base], { ids, perRow }) {
      const shape = [ids.length / perRow, table.shape[1] as number];
      return toTensor(
        addon.embeddingSum(...rows(table), shape[0], perRow, ids, ...optional(base, shape, 'the base')),
        shape,
      );
    },
    backward: (dy, _saved, { ids, perRow }, [table, base], wanted) => [
      areFrozen(wanted, 0, 1) ? null : toTensor(addon.embeddingSumBackward(...rows(dy), table[0], perRow, ids), table),
      ...(base ? [alias(dy)] : []),
    ],
  },
};
