import { VOCAB_SIZE } from '@entropy-moe/core';
import {
  type Attend,
  Block,
  CrossAttention,
  type LocalConfig,
  type Parameter,
  type Parameters,
  RmsNorm,
} from '@entropy-moe/nn';
import { linear, spreadAttention, type Tensor, tf } from '@entropy-moe/tensor/lean';

/**
 * The decoder's shift: for each position of a row, the latest patch that is complete there. The last position of a
 * patch reads that patch and the others read the one before, so no position sees a later byte.
 */
export function patchesRead(lengths: number[], lastIsFinished: boolean): Int32Array {
  const reads = new Int32Array(lengths.reduce((sum, length) => sum + length, 0));
  let at = 0;
  lengths.forEach((length, patch) => {
    for (const end = at + length; at < end; at++) reads[at] = patch - 1;
    if (lastIsFinished || patch < lengths.length - 1) reads[at - 1] = patch;
  });
  return reads;
}

/** Turns the encoder's byte states and the global model's patch states into next-byte logits. */
export class LocalDecoder {
  private readonly projection: Parameter;
  private readonly crossAttentions: CrossAttention[];
  private readonly blocks: Block[];
  private readonly norm: RmsNorm;
  private readonly head: Parameter;

  /** `parameters` is the root of the model, and `k` the number of vectors per patch. */
  constructor(
    parameters: Parameters,
    private readonly config: LocalConfig,
    globalWidth: number,
    private readonly k: number,
  ) {
    const own = parameters.scope('model.local_decoder');
    this.projection = own.declare('patch_embedding_projection', [k * config.width, globalWidth], 'matrix');
    this.crossAttentions = CrossAttention.stack(own, config);
    this.blocks = Block.stack(own, config);
    this.norm = new RmsNorm(own, 'norm', config);
    this.head = parameters.declare('lm_head', [VOCAB_SIZE, config.width], 'head');
  }

  /** Patch states [P, G] → for each cross-attention, the keys and values [P·k, 2D] that bytes will read. */
  remember(patches: Tensor): Tensor[] {
    return tf.tidy(() => {
      const vectors = tf.reshape(linear(patches, this.projection.value), [
        patches.shape[0] * this.k,
        this.config.width,
      ]);
      return this.crossAttentions.map((cross) => cross.keysAndValues(vectors));
    });
  }

  /** Byte states [T, D] → logits [T, V]. Position t reads patch `reads[t]` of `memory`. */
  forward(bytes: Tensor, memory: Tensor[], reads: Int32Array, attend: Attend): Tensor {
    const attrs = { reads, heads: this.config.crossHeads ?? this.config.heads, k: this.k };
    return tf.tidy(() => {
      const h = this.blocks.reduce((x, block, n) => {
        const informed = this.crossAttentions[n]?.forward(x, (q) => spreadAttention(q, memory[n], attrs)) ?? x;
        return block.forward(informed, attend);
      }, bytes);
      return linear(this.norm.forward(h), this.head.value);
    });
  }
}
