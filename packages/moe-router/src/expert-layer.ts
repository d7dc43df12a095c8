import { type Parameter, type ParameterRole, type Parameters, pageStacks } from '@entropy-moe/nn';
import { experts, mixtureWeights, type Tensor, tf, topK, withPrecision } from '@entropy-moe/tensor';
import type { PatchFeatures } from './features.js';
import type { Router } from './router.js';
import { createRouter } from './routers.js';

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
  private readonly gate: Parameter;
  private readonly up: Parameter;
  private readonly down: Parameter;

  constructor(
    parameters: Parameters,
    readonly config: ExpertLayerConfig,
  ) {
    const { width, expertWidth, experts: count, layer, slices } = config;
    const own = parameters.scope('router', { routed: { layer, part: 'router' }, optimizer: 'adamw', exact: true });
    this.router = createRouter(config.router, { parameters: own, width, experts: count, layer, topK: config.topK });
    const stacks = parameters.scope('experts', { routed: { layer, part: 'experts' }, sparse: true });
    const stack = (name: string, shape: number[], role: ParameterRole): Parameter =>
      stacks.declare(name, [count, ...shape], role, { upcycledFrom: parameters.nameOf(name), slices });
    this.gate = stack('gate_proj', [expertWidth, width], 'matrix');
    this.up = stack('up_proj', [expertWidth, width], 'matrix');
    this.down = stack('down_proj', [width, expertWidth], 'output');
  }

  /** Chooses experts. `hidden` [P, D] is needed only by routers that read it. */
  route(patches: PatchFeatures, hidden?: Tensor): Route {
    const { router, config } = this;
    if (router.readsHidden && !hidden) throw new Error(`The ${config.router} router needs hidden states`);
    return tf.tidy(() => {
      // Rounding would change routes.
      const logits = withPrecision('float32', () => router.logits(patches, hidden as Tensor));
      const expected = [patches.entropy.length, config.experts];
      if (!tf.util.arraysEqual(logits.shape, expected)) {
        throw new Error(`The ${config.router} router returned logits of shape [${logits.shape}], not [${expected}]`);
      }
      const chosen = topK(logits, config.topK);
      return { logits, chosen, weights: mixtureWeights(logits, chosen) };
    });
  }

  /** x [P, D] → [P, D]: the mixture of each patch's chosen experts, added to the residual. */
  forward(x: Tensor, { chosen, weights }: Route, residual?: Tensor): Tensor {
    return tf.tidy(() => {
      const [[gate, up, down], slots] = pageStacks([this.gate, this.up, this.down], chosen);
      return experts(x, weights, slots, { gate, up, down }, residual);
    });
  }
}
