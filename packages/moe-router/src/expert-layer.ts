import { type Parameter, type ParameterRole, type Parameters, pageStacks, prefetchStacks } from '@entropy-moe/nn';
import { experts, feedForward, mixtureWeights, type Tensor, tf, topK, withPrecision } from '@entropy-moe/tensor/lean';
import type { PatchFeatures } from './features.js';
import type { Router } from './router.js';
import { createRouter } from './routers.js';

/** The shape of one layer of experts. */
export interface ExpertLayerConfig {
  width: number;
  /** The feed-forward width of one expert. */
  expertWidth: number;
  experts: number;
  topK: number;
  /** A built-in or registered router. */
  router: string;
  layer: number;
  /** How many experts together stand for one dense block; 1 unless given. */
  slices?: number;
  /** Further experts, which every patch runs at full weight. None unless given. */
  shared?: number;
  /** Whether a bias for each expert counts in choosing experts, though not in weighting them. */
  selectionBias?: boolean;
}

/** Where one layer sends P patches. The caller disposes the three tensors. */
export type Route = {
  /** [P, E]. */
  logits: Tensor;
  /** int32 [P, K], best first. */
  chosen: Tensor;
  /** [P, K]: α in the paper. Each row sums to 1. */
  weights: Tensor;
};

/** E SwiGLU experts, of which each patch runs K. No patch is ever dropped. */
export class ExpertLayer {
  readonly router: Router;
  /** [E]. It has no gradient: a trainer moves it against the load. */
  readonly selectionBias?: Parameter;
  /** Gate, up and down. The shared experts together are one wider block. */
  private readonly stacks: Parameter[];
  private readonly shared?: Parameter[];

  constructor(
    parameters: Parameters,
    readonly config: ExpertLayerConfig,
  ) {
    const { width, expertWidth, experts: count, layer, slices, shared = 0 } = config;
    const own = parameters.scope('router', { routed: { layer, part: 'router' }, optimizer: 'adamw', exact: true });
    this.router = createRouter(config.router, { parameters: own, width, experts: count, layer, topK: config.topK });
    if (config.selectionBias)
      this.selectionBias = own.declare('selection_bias', [count], 'router', { std: 0, optimizer: 'none' });
    const declareBlock = (scope: Parameters, stack: number[], units: number): Parameter[] => {
      const matrix = (name: string, shape: number[], role: ParameterRole): Parameter =>
        scope.declare(name, [...stack, ...shape], role, { upcycledFrom: parameters.nameOf(name) });
      return [
        matrix('gate_proj', [units, width], 'matrix'),
        matrix('up_proj', [units, width], 'matrix'),
        matrix('down_proj', [width, units], 'output'),
      ];
    };
    const routed = parameters.scope('experts', { routed: { layer, part: 'experts' }, sparse: true, slices });
    this.stacks = declareBlock(routed, [count], expertWidth);
    const always = parameters.scope('shared_experts', { routed: { layer, part: 'shared' } });
    if (shared > 0) this.shared = declareBlock(always, [], shared * expertWidth);
  }

  /** Chooses experts. `hidden` [P, D] is needed only by routers that read it. */
  route(patches: PatchFeatures, hidden?: Tensor): Route {
    const { router, config, selectionBias } = this;
    if (router.readsHidden && !hidden) throw new Error(`The ${config.router} router needs hidden states`);
    return tf.tidy(() => {
      // Rounding would change routes.
      const logits = withPrecision('float32', () => router.logits(patches, hidden as Tensor));
      const expected = [patches.entropy.length, config.experts];
      if (!tf.util.arraysEqual(logits.shape, expected)) {
        throw new Error(`The ${config.router} router returned logits of shape [${logits.shape}], not [${expected}]`);
      }
      const chosen = topK(selectionBias ? tf.add(logits, selectionBias.value) : logits, config.topK);
      return { logits, chosen, weights: mixtureWeights(logits, chosen) };
    });
  }

  /** x [P, D] → [P, D]: the mixture of each patch's chosen experts, added to the residual. */
  forward(x: Tensor, { chosen, weights }: Route, residual?: Tensor): Tensor {
    return tf.tidy(() => {
      const [[gate, up, down], slots] = pageStacks(this.stacks, chosen);
      return experts(x, weights, slots, { gate, up, down }, this.addShared(x, residual));
    });
  }

  /** Begins to fetch the route's experts if they are on disk. Returns how many weights that brings. */
  prefetch({ chosen }: Route): number {
    return prefetchStacks(this.stacks, chosen);
  }

  private addShared(x: Tensor, residual?: Tensor): Tensor | undefined {
    if (!this.shared) return residual;
    const [gate, up, down] = this.shared.map(({ value }) => value);
    return feedForward(x, { gate, up, down }, residual);
  }
}
