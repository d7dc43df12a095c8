import { ExpertLayer, type PatchFeatures, type Route } from '@entropy-moe/moe-router';
import { type Attend, AttentionBlock, type Parameter, type Parameters, SwiGlu } from '@entropy-moe/nn';
import { linear, recomputable, type Tensor, tf } from '@entropy-moe/tensor/lean';
import { type BltConfig, expertsPerBlock } from './config.js';

export const partsOf = ({ logits, chosen, weights }: Route): Tensor[] => [logits, chosen, weights];
export const routeOf = ([logits, chosen, weights]: Tensor[]): Route => ({ logits, chosen, weights });

/** How many weights may be on their way from the disk. With more, a machine short of memory would drop them before their use. */
const READ_AHEAD = 64e6;

/** Returns a function to call before each layer. It keeps the disk busy with the experts of the layers to come. */
function readingAhead(layers: ExpertLayer[], planned: Route[]): (layer: number) => void {
  const { length } = planned;
  const sizes: number[] = [];
  let ahead = 0;
  return (layer) => {
    ahead -= sizes[layer - 1] ?? 0;
    for (let n = sizes.length; n < length && ahead < READ_AHEAD; n++) {
      sizes.push(layers[n].prefetch(planned[n]));
      ahead += sizes[n];
    }
  };
}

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
      if (ffnWidth === 0) continue;
      if (moe.router === 'dense') {
        this.denseLayers.push(new SwiGlu(scope.scope('mlp', { routed: { layer, part: 'dense' } }), global));
        continue;
      }
      const { router, topK, shared, selectionBias } = moe;
      const expertWidth = ffnWidth / expertsPerBlock(moe);
      const slices = moe.expertWidth === 'half' ? topK : 1;
      const experts = moe.kept?.[layer].length ?? moe.experts;
      const config = { width, expertWidth, experts, topK, router, layer, slices, shared, selectionBias };
      this.expertLayers.push(new ExpertLayer(scope.scope('mlp'), config));
    }
  }

  /** Patch states [P, k·D] → [P, G], and the route taken in each layer of experts. */
  forward(patches: Tensor, features: PatchFeatures, attend: Attend): { states: Tensor; routes: Route[] } {
    return tf.tidy(() => {
      // Routes that ignore the hidden state are planned for all layers before any block runs.
      const routes = this.expertLayers.flatMap((layer) => (layer.router.readsHidden ? [] : [layer.route(features)]));
      const readAhead = readingAhead(this.expertLayers, routes);
      let states = this.projection ? linear(patches, this.projection.value) : patches;
      this.blocks.forEach((block, n) => {
        readAhead(n);
        const layer = this.expertLayers[n];
        const planned = layer && !layer.router.readsHidden ? partsOf(routes[n]) : [];
        const [next, ...found] = recomputable([states, ...planned], ([x, ...given]) => {
          let route = given;
          const y = block.forward(x, attend, (input, residual) => {
            if (!layer) return this.denseLayers[n].forward(input, residual);
            if (given.length === 0) route = partsOf(layer.route(features, input));
            return layer.forward(input, routeOf(route), residual);
          });
          return route === given ? [y] : [y, ...route];
        });
        states = next;
        if (found.length > 0) routes[n] = routeOf(found);
      });
      return { states, routes };
    });
  }
}
