import { VOCAB_SIZE } from '@entropy-moe/core';
import {
  type Attend,
  Block,
  CrossAttention,
  type LocalConfig,
  type Parameter,
  type Parameters,
  pageTable,
} from '@entropy-moe/nn';
import { embeddingSum, linear, patchMax, poolAttention, type Tensor, tf } from '@entropy-moe/tensor/lean';
import { type HashConfig, NgramHasher } from './hash.js';

/** Turns bytes into byte states, and those into one state per patch. Rows are packed end to end. */
export class LocalEncoder {
  readonly hasher: NgramHasher;
  private readonly embedding: Parameter;
  private readonly hashTable?: Parameter;
  private readonly blocks: Block[];
  private readonly projection: Parameter;
  private readonly crossAttentions: CrossAttention[];

  /** `parameters` is the root of the model, and `k` the number of vectors per patch. */
  constructor(
    parameters: Parameters,
    private readonly config: LocalConfig,
    hash: HashConfig,
    private readonly k: number,
  ) {
    const { width } = config;
    const own = parameters.scope('model.local_encoder');
    this.hasher = new NgramHasher(hash);
    this.embedding = own.declare('embed_tokens', [VOCAB_SIZE, width], 'embedding');
    if (this.hasher.tables > 0) {
      const shape = [this.hasher.tables * hash.vocabulary, width];
      this.hashTable = parameters.declare('model.encoder_hash_tok_embedding', shape, 'hash', { sparse: true });
    }
    this.blocks = Block.stack(own, config);
    this.projection = own.declare('patch_embedding_projection', [k * width, width], 'matrix');
    this.crossAttentions = CrossAttention.stack(own, config);
  }

  /** ids [T] and their `hasher.rows` → [T, D]: the byte embedding plus one row of each hash table. */
  embed(ids: Int32Array, hashRows: Int32Array): Tensor {
    return tf.tidy(() => {
      const bytes = embeddingSum(this.embedding.value, ids);
      if (!this.hashTable) return bytes;
      return embeddingSum(...pageTable(this.hashTable, hashRows), this.hasher.tables, bytes);
    });
  }

  /** embeddings [T, D] → the byte states [T, D] that `pool` needs. The last of them also feeds the decoder. */
  encode(embeddings: Tensor, attend: Attend): Tensor[] {
    return tf.tidy(() => {
      const states: Tensor[] = [];
      for (const block of this.blocks) states.push(block.forward(states.at(-1) ?? embeddings, attend));
      return states.slice(-this.crossAttentions.length);
    });
  }

  /** Byte states and patch offsets [P + 1] → [P, k·D]: max pooling, then cross-attention within each patch. */
  pool(states: Tensor[], offsets: Int32Array): Tensor {
    const { width, heads, crossHeads } = this.config;
    const attrs = { offsets, heads: crossHeads ?? heads, k: this.k };
    const count = offsets.length - 1;
    return tf.tidy(() => {
      const pooled = linear(patchMax(states[0], offsets), this.projection.value);
      const vectors = this.crossAttentions.reduce(
        (x, cross, n) => cross.forward(x, (q) => poolAttention(q, cross.keysAndValues(states[n]), attrs)),
        tf.reshape(pooled, [count * this.k, width]),
      );
      return tf.reshape(vectors, [count, this.k * width]);
    });
  }
}
