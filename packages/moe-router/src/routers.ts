import { InputError } from '@entropy-moe/core';
import type { Parameter, Parameters } from '@entropy-moe/nn';
import { linear, type Tensor, tf } from '@entropy-moe/tensor';
import { hashKey, type PatchFeatures, type ScalarFeature } from './features.js';
import type { Line } from './partition.js';

/** Scores every expert for every patch. A patch's scores may depend on that patch alone, or the model stops being causal. */
export type Router = (
  | {
      /** Such a router's routes are planned before the forward pass. */
      readsHidden: false;
      /** → logits [P, E]. It runs inside a `tidy`, and may use any differentiable tfjs op. */
      logits(patches: PatchFeatures): Tensor;
    }
  | {
      readsHidden: true;
      /** `hidden` [P, D] is the normalised state that the experts receive. */
      logits(patches: PatchFeatures, hidden: Tensor): Tensor;
    }
) & {
  /**
   * The arrays that `logits` makes tensors of. Give this only if `logits` always runs the same ops and reads nothing
   * else of the patches. Decoding then replays those ops instead of calling it, which is faster.
   */
  hostArrays?(patches: PatchFeatures): Float32Array[];
};

export interface RouterContext {
  /**
   * Declare weights here, with the role `router`, and they are trained and saved with the model.
   * Make the expert their first axis: upcycling relies on it to pair experts.
   */
  parameters: Parameters;
  width: number;
  experts: number;
  layer: number;
  /** Experts that each patch runs. */
  topK?: number;
}

/** Makes the router of one layer. */
export type RouterFactory = (context: RouterContext) => Router;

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

/** The values of a `ScalarRouter`'s weight as one line per expert, over the normalised feature. */
export function routerLines(weight: Float32Array): Line[] {
  return Array.from({ length: weight.length / 2 }, (_, e) => ({ slope: weight[2 * e], bias: weight[2 * e + 1] }));
}

function hiddenRouter({ parameters, experts, width }: RouterContext, plus?: ScalarRouter): Router {
  const weight = parameters.declare('hidden', [experts, width], 'router');
  return {
    readsHidden: true,
    logits: (patches, hidden) => linear(hidden, weight.value, plus?.logits(patches)),
    hostArrays: (patches) => plus?.hostArrays(patches) ?? [],
  };
}

/** Leaves the other experts no soft mass to speak of. */
const UNCHOSEN = -20;

/**
 * Routes by content, and learns nothing. A patch gets one run of K neighbouring experts with equal
 * weights, so an upcycled model starts as the dense one.
 */
function hashRouter({ experts, layer, topK = 1 }: RouterContext): Router {
  const known = new WeakMap<PatchFeatures, Float32Array>();
  const scoresOf = (patches: PatchFeatures): Float32Array => {
    const { hashes } = patches;
    if (!hashes) throw new Error('The hash router needs the hashes of the patches');
    const cached = known.get(patches);
    if (cached) return cached;
    const scores = new Float32Array(hashes.length * experts).fill(UNCHOSEN);
    for (let i = 0; i < hashes.length; i++) {
      const first = topK * (hashKey(hashKey(hashes[i]) + layer) % Math.ceil(experts / topK));
      for (let k = 0; k < topK; k++) scores[i * experts + ((first + k) % experts)] = 0;
    }
    known.set(patches, scores);
    return scores;
  };
  return {
    readsHidden: false,
    logits: (patches) => tf.tensor(scoresOf(patches), [patches.entropy.length, experts], 'float32'),
    hostArrays: (patches) => [scoresOf(patches)],
  };
}

const factories = new Map<string, RouterFactory>([
  ['entropy', (context) => new ScalarRouter(context, 'entropy')],
  ['hidden', (context) => hiddenRouter(context)],
  ['hybrid', (context) => hiddenRouter(context, new ScalarRouter(context, 'entropy'))],
  ['length', (context) => new ScalarRouter(context, 'length')],
  ['shuffled', (context) => new ScalarRouter(context, 'shuffledEntropy')],
  ['constant', (context) => new ScalarRouter(context, null)],
  ['hash', hashRouter],
]);

/** Makes a router available to model configs under `name`. Register it again before loading such a model. */
export function registerRouter(name: string, factory: RouterFactory): void {
  // Programs may have given a router of their own the name `hash` before there was a built-in one.
  if (name === 'dense' || (factories.has(name) && factories.get(name) !== hashRouter))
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
  throw new InputError(`Unknown router "${name}". Choose one of ${known}, or call registerRouter first.`);
}
