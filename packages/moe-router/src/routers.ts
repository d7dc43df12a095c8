import { InputError } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import { linear, type Tensor, tf } from '@entropy-moe/tensor/lean';
import type { PatchFeatures, ScalarFeature } from './features.js';
import { hashRouter } from './hash-router.js';
import type { Line } from './partition.js';
import type { Router, RouterContext, RouterFactory } from './router.js';

/** [P, 2]: a feature beside ones, made once for all layers. */
const scalarInputs = new WeakMap<PatchFeatures, { feature: ScalarFeature | null; inputs: Float32Array }>();

/** The paper's router, s = a·x + b, on one number per patch. With no feature, x is 0 and all patches go one way. */
export class ScalarRouter {
  readonly readsHidden = false;
  /** [E, 2]: the slope and the bias of each expert. */
  readonly weight: Parameter;

  constructor(
    { parameters, experts }: RouterContext,
    readonly feature: ScalarFeature | null,
  ) {
    this.weight = parameters.declare('scalar', [experts, 2], 'router', { std: 0.5 });
  }

  hostArrays(patches: PatchFeatures): Float32Array[] {
    let known = scalarInputs.get(patches);
    if (!known || known.feature !== this.feature) {
      const inputs = new Float32Array(2 * patches.entropy.length).fill(1);
      for (let i = 0; 2 * i < inputs.length; i++) inputs[2 * i] = this.feature ? patches[this.feature][i] : 0;
      known = { feature: this.feature, inputs };
      scalarInputs.set(patches, known);
    }
    return [known.inputs];
  }

  logits(patches: PatchFeatures): Tensor {
    const [inputs] = this.hostArrays(patches);
    return linear(tf.tensor(inputs, [inputs.length / 2, 2], 'float32'), this.weight.value);
  }
}

/** @internal The values of a `ScalarRouter`'s weight as one line per expert, over the normalised feature, raised by any selection bias. */
export function routerLines(weight: Float32Array, selectionBias?: Float32Array): Line[] {
  return Array.from({ length: weight.length / 2 }, (_, e) => ({
    slope: weight[2 * e],
    bias: weight[2 * e + 1] + (selectionBias?.[e] ?? 0),
  }));
}

function hiddenRouter({ parameters, experts, width }: RouterContext, plus?: ScalarRouter): Router {
  const weight = parameters.declare('hidden', [experts, width], 'router');
  return {
    readsHidden: true,
    logits: (patches, hidden) => linear(hidden, weight.value, plus?.logits(patches)),
    hostArrays: (patches) => plus?.hostArrays(patches) ?? [],
  };
}

const factories = new Map<string, RouterFactory>([
  ['entropy', (context) => new ScalarRouter(context, 'entropy')],
  ['hidden', (context) => hiddenRouter(context)],
  ['hybrid', (context) => hiddenRouter(context, new ScalarRouter(context, 'entropy'))],
  ['length', (context) => new ScalarRouter(context, 'length')],
  ['shuffled', (context) => new ScalarRouter(context, 'shuffledEntropy')],
  ['constant', (context) => new ScalarRouter(context, null)],
  ['hash', (context) => hashRouter(context)],
  ['entropy-hash', (context) => hashRouter(context, 'entropy')],
  ['length-hash', (context) => hashRouter(context, 'length')],
]);

/** Programs may have given these names to routers of their own before there were built-in ones. */
const replaceable = new Set(['hash', 'entropy-hash', 'length-hash']);

/** Makes a router available to model configs under `name`. Register it again before loading such a model. */
export function registerRouter(name: string, factory: RouterFactory): void {
  if (typeof name !== 'string' || typeof factory !== 'function')
    throw new InputError('registerRouter needs a name, and a function that makes the router of one layer.');
  if (name === 'dense' || (factories.has(name) && !replaceable.delete(name)))
    throw new InputError(`The router name "${name}" is taken.`);
  factories.set(name, factory);
}

/** The names of the built-in and registered routers. */
export function routerNames(): string[] {
  return [...factories.keys()];
}

export function createRouter(name: string, context: RouterContext): Router {
  const factory = factories.get(name);
  if (factory) return factory(context);
  const known = ['dense', ...routerNames()].join(', ');
  const remedy = 'If it is your own, name its module with --plugin, or in a program call registerRouter first.';
  throw new InputError(`Unknown router "${name}". The known ones are ${known}. ${remedy}`);
}
