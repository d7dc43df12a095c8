import { VOCAB_SIZE } from '@entropy-moe/core';
import {
  type Attend,
  attendPacked,
  Block,
  documentEnds,
  KeyValueCache,
  type Parameter,
  Parameters,
  packIds,
  RmsNorm,
  type StackConfig,
} from '@entropy-moe/nn';
import { embeddingSum, linear, softmaxEntropy, type Tensor, tf, withPrecision } from '@entropy-moe/tensor/lean';

/** Positions per forward pass over a long text. */
const CHUNK = 4096;

/** The small causal byte Transformer whose uncertainty places the patch boundaries. */
export class EntropyModel {
  private readonly embedding: Parameter;
  private readonly blocks: Block[];
  private readonly norm: RmsNorm;
  private readonly head: Parameter;

  /** Allocates nothing: initialise or load `parameters` before use. */
  constructor(
    readonly config: StackConfig,
    readonly parameters: Parameters = new Parameters().scope('model.patcher'),
  ) {
    this.embedding = parameters.declare('embed_tokens', [VOCAB_SIZE, config.width], 'embedding');
    this.blocks = Block.stack(parameters, config);
    this.norm = new RmsNorm(parameters, 'norm', config);
    this.head = parameters.declare('lm_head', [VOCAB_SIZE, config.width], 'head');
  }

  /** Next-id logits [T, V] for independent rows, packed end to end. The caller disposes them. */
  forward(rows: Int32Array[]): Tensor {
    const ids = packIds(rows);
    const lengths = rows.map((row) => row.length);
    return this.logits(ids, attendPacked(this.config, lengths, documentEnds(ids)));
  }

  /**
   * For each position, the entropy in nats of the id that follows it. To go through a text piece by piece,
   * pass the same `cache` each time.
   */
  async entropies(ids: Int32Array, cache?: KeyValueCache): Promise<Float32Array> {
    const past = cache ?? new KeyValueCache(this.config);
    const result = new Float32Array(ids.length);
    try {
      for (let at = 0; at < ids.length; at += CHUNK) {
        const chunk = ids.subarray(at, at + CHUNK);
        const entropies = this.entropyTensor(chunk, past.extend(documentEnds(chunk)));
        result.set(await entropies.data(), at);
        entropies.dispose();
      }
    } finally {
      if (!cache) past.dispose();
    }
    return result;
  }

  /** The entropies [T] of ids that see each other and their past as `attend` says. The caller disposes them. */
  entropyTensor(ids: Int32Array, attend: Attend): Tensor {
    return tf.tidy(() => softmaxEntropy(this.logits(ids, attend)));
  }

  /** Always in float32, since rounding would move patch boundaries. */
  private logits(ids: Int32Array, attend: Attend): Tensor {
    const compute = (): Tensor => {
      const h = this.blocks.reduce((x, block) => block.forward(x, attend), embeddingSum(this.embedding.value, ids));
      return linear(this.norm.forward(h), this.head.value);
    };
    return withPrecision('float32', () => tf.tidy(compute));
  }
}
