import { type Kernel, type OpAttrs, type Tensor, tf } from '@entropy-moe/tensor';
import { empty, widthOf } from '../shader.js';
import { scaled } from './arrays.js';
import { type Groups, multiply, transposed, view, weightGradient } from './product.js';

/** For expert products: the groups, and how many slots read each row of x. */
export type Routing = Groups & { share: number };

const outputsOf = (weight: Tensor): number => weight.shape[weight.shape.length - 2];

/** x·Wᵀ for each weight, side by side, plus `baseScale` times the base. With routing, one row per slot. */
export function project(x: Tensor, weights: Tensor[], routing?: Routing, base?: Tensor, baseScale = 0): Tensor {
  const m = x.shape[0] * (routing?.share ?? 1);
  const y = empty([m, tf.util.sum(weights.map(outputsOf))]);
  const a = view(x, 0, routing?.share);
  let column = 0;
  for (const weight of weights) {
    const n = outputsOf(weight);
    multiply({ a, b: transposed(view(weight)), c: view(y, column), m, n, k: widthOf(x), base, baseScale }, routing);
    column += n;
  }
  return y;
}

/** The gradients of `project`: that of x (with routing, one row per slot), then that of each weight. */
export function projectBack(dy: Tensor, x: Tensor, weights: Tensor[], routing?: Routing): Tensor[] {
  const [m, n] = [dy.shape[0], widthOf(x)];
  const dx = empty([m, n]);
  let column = 0;
  const dWeights = weights.map((weight, i) => {
    const a = view(dy, column);
    column += outputsOf(weight);
    multiply({ a, b: view(weight), c: view(dx), m, n, k: outputsOf(weight), accumulate: i > 0 }, routing);
    return weightGradient(a, view(x, 0, routing?.share), m, weight.shape, routing);
  });
  return [dx, ...dWeights];
}

export const linear: Kernel<OpAttrs['linear']> = {
  forward([x, ...weights], { residualScale }, save) {
    const residual = residualScale === 0 ? undefined : weights.pop();
    save?.(x, ...weights);
    return project(x, weights, undefined, residual, residualScale);
  },
  backward(dy, [x, ...weights], { residualScale }) {
    const gradients = projectBack(dy, x, weights);
    if (residualScale !== 0) gradients.push(residualScale === 1 ? tf.clone(dy) : scaled(dy, residualScale));
    return gradients;
  },
};
