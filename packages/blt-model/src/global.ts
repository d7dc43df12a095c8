import { ExpertLayer, type PatchFeatures, type Route } from '@entropy-moe/moe-router';
import { type Attend, AttentionBlock, type Parameter, type Parameters, SwiGlu } from '@entropy-moe/nn';
import { linear, type Tensor, tf } from '@entropy-moe/tensor';
import type { BltConfig } from './config.js';

/** The Transformer over patches. Its feed-forward blocks are all dense or all layers of experts. */
export class GlobalTransformer {
  /** One per block; empty in a dense model. */
  readonly expertLayers: ExpertLayer[] = [];
  private readonly denseLayers: SwiGlu[] = [];
  private readonly blocks: AttentionBlock[] = [];
  private readonly projection?: Parameter;

  constructor(parameters: Parameters, { global, encoder, crossAttentionK, moe }: BltConfig) {
    const own = parameters.scope('model.global_transformer');
    const { width, ffnWidth } = global;
    const inputWidth = crossAttentionK * encoder.width;
    if (inputWidth !== width)
      this.projection = own.declare('token_embedding_projection', [width, inputWidth], 'matrix');
    for (let layer = 0; layer < global.layers; layer++) {
      const scope = own.scope(`layers.${layer}`);
      this.blocks.push(new AttentionBlock(scope, global, layer));
      if (moe.router === 'dense') {
        this.denseLayers.push(new SwiGlu(scope.scope('mlp', { routed: { layer, part: 'dense' } }), global));
        continue;
      }
      const { router, topK } = moe;
      const expertWidth = moe.expertWidth === 'half' ? ffnWidth / topK : ffnWidth;
      const experts = moe.kept?.[layer].length ?? moe.experts;
      this.expertLayers.push(new ExpertLayer(scope.scope('mlp'), { width, expertWidth, experts, topK, router, layer }));
    }
  }

  /** Patch states [P, k·D] → [P, G], and the route taken in each layer of experts. */
  forward(patches: Tensor, features: PatchFeatures, attend: Attend): { states: Tensor; routes: Route[] } {
    return tf.tidy(() => {
      // Routes that ignore the hidden state are planned for all layers before any block runs.
      const routes = this.expertLayers.flatMap((layer) => (layer.router.readsHidden ? [] : [layer.route(features)]));
      let states = this.projection ? linear(patches, this.projection.value) : patches;
      this.blocks.forEach((block, n) => {
        const mlp = (x: Tensor, residual: Tensor): Tensor => {
          const layer = this.expertLayers[n];
          if (!layer) return this.denseLayers[n].forward(x, residual);
          routes[n] ??= layer.route(features, x);
          return layer.forward(x, routes[n], residual);
        };
        [states] = tf.tidy(() => [block.forward(states, attend, mlp), routes[n]] as [Tensor, Route]);
      });
      return { states, routes };
    });
  }
}
