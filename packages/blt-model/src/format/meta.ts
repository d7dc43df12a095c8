// Meta's safetensors layout: settings under `args`, other tensor names, and the entropy model in a folder of its own.
// Absent keys take the defaults of Meta's code.
import { InputError, VOCAB_SIZE, validate } from '@entropy-moe/core';
import type { LocalConfig, StackConfig } from '@entropy-moe/nn';
import type { StoredTensor } from '@entropy-moe/tensor-files';
import { blobFile, CONFIG_FILE, type Folder, openFirst, readSettings } from '@entropy-moe/tensor-files';
import * as z from 'zod/mini';
import { type BltConfig, moeConfig } from '../config.js';
import { count, type Layout, only, PUBLISHED_WINDOW, patchingFields, patchingOf } from './layout.js';

const sharedSchema = z.object({
  vocab_size: only(VOCAB_SIZE),
  weight_tying: only(false),
  head_dim: z.nullish(count),
  n_kv_heads: z.nullish(count),
  ffn_dim_multiplier: z.nullish(z.number().check(z.positive())),
  multiple_of: z._default(count, 256),
  norm_eps: z._default(z.number(), 1e-5),
  rope_theta: z._default(z.number(), 10_000),
});

const entropySchema = z.extend(sharedSchema, {
  dim: count,
  n_layers: count,
  n_heads: count,
  sliding_window: z.nullish(count),
});

const mainSchema = z.extend(sharedSchema, {
  ...patchingFields,
  dim_local_encoder: count,
  dim_global: count,
  dim_local_decoder: count,
  n_layers_local_encoder: count,
  n_layers_global: count,
  n_layers_local_decoder: count,
  n_heads_local_encoder: count,
  n_heads_global: count,
  n_heads_local_decoder: count,
  n_kv_heads_global: z.nullish(count),
  max_seqlen: z._default(count, 1024),
  local_attention_window_len: z.nullish(count),
  cross_attn_k: count,
  cross_attn_nheads: z.nullish(count),
  cross_attn_all_layers_encoder: z._default(z.boolean(), false),
  cross_attn_all_layers_decoder: z._default(z.boolean(), false),
  encoder_hash_byte_group_size: z.pipe(
    z.transform((sizes) => (typeof sizes === 'string' ? sizes.split(',').filter(Boolean).map(Number) : sizes)),
    z.nullish(z.array(count)),
  ),
  encoder_hash_byte_group_vocab: z._default(count, 30_000),
  encoder_hash_byte_group_nb_functions: z._default(count, 3),
  cross_attn_encoder: only(true),
  cross_attn_decoder: only(true),
  cross_attn_init_by_pooling: only(true),
  cross_attn_window_encoder: only(null),
  cross_attn_window_decoder: only(null),
  downsampling_by_pooling: only('max'),
  encoder_enable_byte_ngrams: only(false),
  use_rope: only(true),
  pm_size: only(0),
});

type Shared = z.infer<typeof sharedSchema>;

function stackOf(args: Shared, label: string, shape: Pick<StackConfig, 'width' | 'layers' | 'heads'>): StackConfig {
  if (args.head_dim && args.head_dim * shape.heads !== shape.width) {
    throw new InputError(`${label}: head_dim: only the width divided by the number of heads is supported.`);
  }
  const unrounded = Math.floor(Math.floor((8 * shape.width) / 3) * (args.ffn_dim_multiplier ?? 1));
  return {
    ...shape,
    kvHeads: args.n_kv_heads ?? null,
    ffnWidth: args.multiple_of * Math.ceil(unrounded / args.multiple_of),
    ropeTheta: args.rope_theta,
    normEpsilon: args.norm_eps,
    window: null,
  };
}

/** A window that is null was switched off; one that is not mentioned is that of the published weights. */
const windowOf = (stated: number | null | undefined): number | null =>
  stated === undefined ? PUBLISHED_WINDOW : stated;

async function entropyStack(folder: Folder): Promise<StackConfig> {
  const file = (await openFirst(folder, [CONFIG_FILE, 'params.json']))?.file;
  if (!file) throw new InputError(`${folder.label}: the entropy model has no ${CONFIG_FILE}.`);
  const settings = await readSettings(file);
  const args = validate(entropySchema, settings.args ?? settings.entropy_model ?? settings, file.label);
  const shape = { width: args.dim, layers: args.n_layers, heads: args.n_heads };
  return { ...stackOf(args, file.label, shape), window: windowOf(args.sliding_window) };
}

const RENAMES: [RegExp, string][] = [
  [/^lm_head/, 'local_decoder.output'],
  [/^model\.(patcher\.)?/, ''],
  [/lm_head/, 'output'],
  [/embed_tokens/, 'tok_embeddings'],
  [/self_attn/, 'attention'],
  [/\b([qkvo])_proj/, 'w$1'],
  [/mlp\.gate_proj/, 'feed_forward.w1'],
  [/mlp\.down_proj/, 'feed_forward.w2'],
  [/mlp\.up_proj/, 'feed_forward.w3'],
  [/input_layernorm/, 'attention_norm'],
  [/post_attention_layernorm/, 'ffn_norm'],
  [/\bq_norm/, 'cross_attn_norm_q'],
  [/\bk_norm/, 'cross_attn_norm_kv'],
];

function identity(name: string, width: number): StoredTensor {
  const values = new Float32Array(width * width);
  for (let i = 0; i < width; i++) values[i * width + i] = 1;
  return { file: blobFile(name, new Blob([values])), name, dtype: 'F32', shape: [width, width], offset: 0 };
}

export async function metaLayout(
  settings: unknown,
  label: string,
  folder: Folder,
  findEntropyModel: () => Promise<Folder>,
): Promise<Layout> {
  if (entropySchema.safeParse(settings).success && !Object.hasOwn(settings as object, 'dim_global')) {
    throw new InputError(`${label}: this is an entropy model alone. Give the folder of the BLT that uses it.`);
  }
  const args = validate(mainSchema, settings, `${label}: args`);
  const stack = (name: 'local_encoder' | 'global' | 'local_decoder'): StackConfig =>
    stackOf(args, label, {
      width: args[`dim_${name}`],
      layers: args[`n_layers_${name}`],
      heads: args[`n_heads_${name}`],
    });
  const local = (name: 'encoder' | 'decoder'): LocalConfig => {
    const shape = stack(`local_${name}`);
    const crossHeads = args.cross_attn_nheads ?? shape.heads;
    return {
      ...shape,
      window: windowOf(args.local_attention_window_len),
      crossAttendAllLayers: args[`cross_attn_all_layers_${name}`],
      // Meta's cross-attention never groups its heads.
      crossHeads: crossHeads === shape.heads && shape.kvHeads === null ? null : crossHeads,
    };
  };
  const entropyFolder = await findEntropyModel();
  const config: BltConfig = {
    entropyModel: await entropyStack(entropyFolder),
    patching: patchingOf(args),
    hash: {
      sizes: args.encoder_hash_byte_group_size ?? [],
      vocabulary: args.encoder_hash_byte_group_vocab,
      functions: args.encoder_hash_byte_group_nb_functions,
    },
    encoder: local('encoder'),
    global: { ...stack('global'), kvHeads: args.n_kv_heads_global ?? null, window: args.max_seqlen },
    decoder: local('decoder'),
    crossAttentionK: args.cross_attn_k,
    moe: moeConfig('dense'),
    contextBytes: args.max_seqlen,
  };
  const { hash, global, decoder } = config;
  const unprojected = global.width === decoder.width && config.crossAttentionK === 1;
  return {
    config,
    folders: [folder, entropyFolder],
    storedNames: (name) =>
      name === 'model.encoder_hash_tok_embedding.weight'
        ? Array.from({ length: hash.sizes.length * hash.functions }, (_, n) => `encoder_hash_tok_embedding.${n}.weight`)
        : [RENAMES.reduce((text, [from, to]) => text.replace(from, to), name)],
    implied: (name) =>
      unprojected && name === 'local_decoder.patch_embedding_projection.weight'
        ? identity(name, decoder.width)
        : undefined,
  };
}
