// What a router is.
import type { Parameters } from '@entropy-moe/nn';
import type { Tensor } from '@entropy-moe/tensor/lean';
import type { PatchFeatures } from './features.js';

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

/** What a router's factory is given. */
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
