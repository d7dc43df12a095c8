import { feedForward, linear, recomputable, rmsNorm, type Tensor, takeRows, tf } from '@entropy-moe/tensor/lean';
import type { Attend } from './attend.js';
import type { LocalConfig, StackConfig } from './config.js';
import type { Parameter, Parameters } from './parameters.js';

/** @internal */
export class RmsNorm {
  private readonly weight: Parameter;

  constructor(
    parameters: Parameters,
    name: string,
    private readonly config: Pick<StackConfig, 'width' | 'normEpsilon'>,
  ) {
    this.weight = parameters.declare(name, [config.width], 'norm');
  }

  /** [N, D] → [N, D]. */
  forward(x: Tensor): Tensor {
    return rmsNorm(x, this.weight.value, this.config.normEpsilon);
  }
}

/** @internal */
export class SwiGlu {
  private readonly gate: Parameter;
  private readonly up: Parameter;
  private readonly down: Parameter;

  constructor(parameters: Parameters, { width, ffnWidth }: Pick<StackConfig, 'width' | 'ffnWidth'>) {
    this.gate = parameters.declare('gate_proj', [ffnWidth, width], 'matrix');
    this.up = parameters.declare('up_proj', [ffnWidth, width], 'matrix');
    this.down = parameters.declare('down_proj', [width, ffnWidth], 'output');
  }

  /** [N, D] → [N, D], added to the residual. */
  forward(x: Tensor, residual?: Tensor): Tensor {
    return feedForward(x, { gate: this.gate.value, up: this.up.value, down: this.down.value }, residual);
  }
}

type Projections = Record<'q' | 'k' | 'v' | 'o', Parameter>;

function declareProjections(parameters: Parameters, { width, heads, kvHeads }: StackConfig): Projections {
  const kvWidth = (width / heads) * (kvHeads ?? heads);
  return {
    q: parameters.declare('q_proj', [width, width], 'matrix'),
    k: parameters.declare('k_proj', [kvWidth, width], 'matrix'),
    v: parameters.declare('v_proj', [kvWidth, width], 'matrix'),
    o: parameters.declare('o_proj', [width, width], 'output'),
  };
}

/** @internal The feed-forward half of a block: takes the normalised state and the residual, and returns their new sum. */
export type FeedForward = (normalised: Tensor, residual: Tensor) => Tensor;

/** @internal A pre-norm block without its feed-forward weights, which the caller supplies: dense, or a layer of experts. */
export class AttentionBlock {
  private readonly attentionNorm: RmsNorm;
  private readonly projections: Projections;
  private readonly feedForwardNorm?: RmsNorm;

  constructor(
    parameters: Parameters,
    config: StackConfig,
    private readonly layer: number,
  ) {
    this.attentionNorm = new RmsNorm(parameters, 'input_layernorm', config);
    this.projections = declareProjections(parameters.scope('self_attn'), config);
    if (config.ffnWidth > 0) this.feedForwardNorm = new RmsNorm(parameters, 'post_attention_layernorm', config);
  }

  /** [N, D] → [N, D]. Call it inside a `tidy`. */
  forward(x: Tensor, attend: Attend, mlp: FeedForward): Tensor {
    const { q, k, v, o } = this.projections;
    const qkv = linear(this.attentionNorm.forward(x), [q.value, k.value, v.value]);
    const attended = linear(attend(qkv, this.layer), o.value, x);
    return this.feedForwardNorm ? mlp(this.feedForwardNorm.forward(attended), attended) : attended;
  }
}

/** Self-attention, then SwiGLU. */
export class Block {
  private readonly attention: AttentionBlock;
  private readonly mlp: SwiGlu;

  constructor(parameters: Parameters, config: StackConfig, layer: number) {
    this.attention = new AttentionBlock(parameters, config, layer);
    this.mlp = new SwiGlu(parameters.scope('mlp'), config);
  }

  /** All blocks of a stack, named `layers.N`. */
  static stack(parameters: Parameters, config: StackConfig): Block[] {
    return Array.from({ length: config.layers }, (_, n) => new Block(parameters.scope(`layers.${n}`), config, n));
  }

  /** [N, D] → [N, D]. */
  forward(x: Tensor, attend: Attend): Tensor {
    const mlp: FeedForward = (input, residual) => this.mlp.forward(input, residual);
    return recomputable([x], ([given]) => [this.attention.forward(given, attend, mlp)])[0];
  }
}

/** @internal The weights of a cross-attention. Which query sees which key is up to the caller. */
export class CrossAttention {
  private readonly queryNorm: RmsNorm;
  private readonly keyNorm: RmsNorm;
  private readonly projections: Projections;
  /** With grouped heads: the key or value weight row behind each channel of the full width. */
  private readonly ungroup?: Int32Array;

  constructor(parameters: Parameters, config: StackConfig) {
    this.queryNorm = new RmsNorm(parameters, 'q_norm', config);
    this.keyNorm = new RmsNorm(parameters, 'k_norm', config);
    this.projections = declareProjections(parameters, config);
    const size = config.width / config.heads;
    const group = config.heads / (config.kvHeads ?? config.heads);
    if (group > 1) {
      this.ungroup = Int32Array.from(
        { length: config.width },
        (_, i) => Math.floor(i / size / group) * size + (i % size),
      );
    }
  }

  /** All cross-attentions of a local stack, named `cross_attn_layers.N`. */
  static stack(parameters: Parameters, config: LocalConfig): CrossAttention[] {
    const shape = config.crossHeads ? { ...config, heads: config.crossHeads, kvHeads: null } : config;
    const length = config.crossAttendAllLayers ? config.layers : 1;
    return Array.from({ length }, (_, n) => new CrossAttention(parameters.scope(`cross_attn_layers.${n}`), shape));
  }

  /** context [L, D] → keys beside values [L, 2D]. */
  keysAndValues(context: Tensor): Tensor {
    return tf.tidy(() => {
      const { ungroup, projections } = this;
      const weights = [projections.k, projections.v].map(({ value }) => (ungroup ? takeRows(value, ungroup) : value));
      return linear(this.keyNorm.forward(context), weights);
    });
  }

  /** x [N, D] → [N, D]; `mix` turns queries into attended values. BLT adds the residual twice. */
  forward(x: Tensor, mix: (queries: Tensor) => Tensor): Tensor {
    const { q, o } = this.projections;
    return tf.tidy(() => linear(mix(linear(this.queryNorm.forward(x), q.value)), o.value, x, 2));
  }
}
