// config.json as the transformers library reads and writes it. Absent keys take that library's defaults.
import { BOS, END_OF_TURN, EOS, InputError, VOCAB_SIZE, validate } from '@entropy-moe/core';
import type { LocalConfig, StackConfig } from '@entropy-moe/nn';
import type { Folder } from '@entropy-moe/tensor-files';
import * as z from 'zod/mini';
import { type BltConfig, moeConfig } from '../config.js';
import { ADDITIONS_KEY, additionsOf, parseAdditions, withAdditions } from './additions.js';
import { count, type Layout, only, PUBLISHED_WINDOW, patchingFields, patchingOf } from './layout.js';

/**
 * transformers only warns about an unknown model type or missing weights, but stops at an unknown activation.
 * A model that it would compute wrongly names this one, so that the error shown there gives the remedy.
 */
const NOT_FOR_TRANSFORMERS = 'silu; transformers cannot run this model, open it with entropy-moe';

/** Patches this long are rare, so a limit from here on is hidden from transformers, which mishandles any limit. */
const RARE_PATCH_LENGTH = 32;

const rope = z.object({ rope_theta: z.nullish(z.number()), rope_type: only('default'), type: only('default') });

const sectionSchema = z.object({
  hidden_size: z.optional(count),
  num_hidden_layers: z.optional(count),
  num_attention_heads: z.optional(count),
  num_key_value_heads: z.nullish(count),
  intermediate_size: z.nullish(z.int().check(z.nonnegative())),
  max_position_embeddings: z.optional(count),
  rms_norm_eps: z.optional(z.number()),
  norm_eps: z.optional(z.number()),
  rope_theta: z.nullish(z.number()),
  rope_parameters: z.nullish(rope),
  rope_scaling: z.nullish(rope),
  cross_attn_all_layers: z.nullish(z.boolean()),
  hidden_act: z.optional(
    z.pipe(
      z.transform((name) => (name === NOT_FOR_TRANSFORMERS ? 'silu' : name)),
      only('silu', 'swish'),
    ),
  ),
  vocab_size: only(VOCAB_SIZE),
});

type Section = z.infer<typeof sectionSchema>;

const sectionOrDefaults = z.pipe(
  z.nullish(sectionSchema),
  z.transform((section): Section => section ?? {}),
);

const schema = z.object({
  ...patchingFields,
  vocab_size: only(VOCAB_SIZE),
  patch_in_forward: only(true),
  // Its value has no effect, but with null transformers makes every byte a patch.
  patch_size: z.optional(z.number()),
  tie_word_embeddings: only(false),
  quantization_config: only(null),
  max_position_embeddings: z._default(count, 4096),
  cross_attn_k: z._default(count, 2),
  encoder_hash_byte_group_size: z.nullish(z.array(count)),
  encoder_hash_byte_group_vocab: z._default(count, 500_002),
  encoder_hash_byte_group_nb_functions: z._default(count, 1),
  patcher_config: sectionOrDefaults,
  encoder_config: sectionOrDefaults,
  global_config: sectionOrDefaults,
  decoder_config: sectionOrDefaults,
});

type Defaults = Pick<StackConfig, 'width' | 'layers' | 'heads'> & Partial<StackConfig>;

function stackOf(section: Section, defaults: Defaults): StackConfig {
  const width = section.hidden_size ?? defaults.width;
  const heads = section.num_attention_heads ?? defaults.heads;
  const kvHeads = section.num_key_value_heads ?? heads;
  return {
    width,
    layers: section.num_hidden_layers ?? defaults.layers,
    heads,
    kvHeads: kvHeads === heads ? null : kvHeads,
    ffnWidth: section.intermediate_size ?? defaults.ffnWidth ?? Math.floor((8 * width) / 3),
    ropeTheta: section.rope_parameters?.rope_theta ?? section.rope_theta ?? defaults.ropeTheta ?? 500_000,
    normEpsilon: section.rms_norm_eps ?? section.norm_eps ?? 1e-5,
    window: defaults.window ?? PUBLISHED_WINDOW,
  };
}

function localOf(section: Section, defaults: Defaults, allLayers: boolean): LocalConfig {
  const { cross_attn_all_layers: crossAttendAllLayers = allLayers } = section;
  return { ...stackOf(section, defaults), crossAttendAllLayers: crossAttendAllLayers ?? false, crossHeads: null };
}

function configOf(settings: z.infer<typeof schema>): BltConfig {
  const { patcher_config: patcher, global_config: global, encoder_hash_byte_group_size: sizes } = settings;
  const window = global.max_position_embeddings ?? 4096;
  return {
    entropyModel: stackOf(patcher, { width: 768, layers: 14, heads: 12, ffnWidth: 2048, ropeTheta: 10_000 }),
    // The converter writes 0 where Meta's settings have no value.
    patching: patchingOf({ ...settings, patching_threshold_add: settings.patching_threshold_add || null }),
    hash: {
      sizes: sizes ?? [3, 4, 5, 6, 7, 8],
      vocabulary: settings.encoder_hash_byte_group_vocab,
      functions: settings.encoder_hash_byte_group_nb_functions,
    },
    encoder: localOf(settings.encoder_config, { width: 1024, layers: 1, heads: 16 }, false),
    global: stackOf(global, { width: 2048, layers: 25, heads: 16, ffnWidth: 5632, window }),
    decoder: localOf(settings.decoder_config, { width: 1024, layers: 9, heads: 16, ffnWidth: 2816 }, true),
    crossAttentionK: settings.cross_attn_k,
    moe: moeConfig('dense'),
    contextBytes: settings.max_position_embeddings,
  };
}

export function huggingFaceLayout(settings: Record<string, unknown>, label: string, folder: Folder): Layout {
  const additions = ADDITIONS_KEY in settings ? parseAdditions(settings[ADDITIONS_KEY], label) : undefined;
  if (!additions && settings.model_type !== 'blt') {
    const found = JSON.stringify(settings.model_type) ?? 'missing';
    throw new InputError(`${label}: this is not a BLT or EntropyMoE model (model_type is ${found}).`);
  }
  const config = configOf(validate(schema, settings, label));
  const plain: Layout = { config, folders: [folder], storedNames: (name) => [name] };
  if (additions) return { ...plain, config: withAdditions(config, additions), untrained: additions.untrained };
  if (!config.encoder.crossAttendAllLayers) return plain;
  // transformers pools anew after every encoder block, so only its last cross-attention has any effect.
  const prefix = 'model.local_encoder.cross_attn_layers.';
  return {
    ...plain,
    config: { ...config, encoder: { ...config.encoder, crossAttendAllLayers: false } },
    storedNames: (name) => [name.replace(`${prefix}0.`, `${prefix}${config.encoder.layers - 1}.`)],
    unused: (name) => name.startsWith(prefix),
  };
}

/** True if transformers gives this model's logits, for texts that fit in its attention windows. */
function suitsTransformers({ moe, patching, hash, encoder, decoder }: BltConfig): boolean {
  const usualHeads = ({ crossHeads, heads, kvHeads }: LocalConfig): boolean =>
    crossHeads === null || (crossHeads === heads && (kvHeads ?? heads) === heads);
  return (
    moe.router === 'dense' &&
    patching.rule === 'threshold' &&
    patching.minimumRise === null &&
    hash.sizes.length > 0 &&
    !(encoder.crossAttendAllLayers && encoder.layers > 1) &&
    [encoder, decoder].every(usualHeads)
  );
}

export function huggingFaceSettings(config: BltConfig, dtype: string, untrained = false): Record<string, unknown> {
  const { patching, hash, contextBytes, crossAttentionK } = config;
  const int8 = dtype === 'int8';
  const suits = suitsTransformers(config) && !int8 && !untrained;
  const section = (stack: StackConfig, positions = contextBytes): object => ({
    hidden_size: stack.width,
    num_hidden_layers: stack.layers,
    num_attention_heads: stack.heads,
    num_key_value_heads: stack.kvHeads ?? stack.heads,
    intermediate_size: stack.ffnWidth,
    max_position_embeddings: positions,
    rms_norm_eps: stack.normEpsilon,
    // transformers 4 reads the first spelling and 5 the second.
    rope_theta: stack.ropeTheta,
    rope_parameters: { rope_type: 'default', rope_theta: stack.ropeTheta },
  });
  const local = (stack: LocalConfig): object => ({
    ...section(stack),
    cross_attn_all_layers: stack.crossAttendAllLayers,
    cross_attn_k: crossAttentionK,
    hidden_size_global: config.global.width,
  });
  const { maxPatchLength } = patching;
  return {
    architectures: [suits ? 'BltForCausalLM' : 'EntropyMoeForCausalLM'],
    model_type: suits ? 'blt' : 'entropy_moe',
    dtype: int8 ? 'float32' : dtype,
    vocab_size: VOCAB_SIZE,
    bos_token_id: BOS,
    eos_token_id: config.template ? END_OF_TURN : EOS,
    tie_word_embeddings: false,
    // With its cache, transformers hashes and patches only the newest byte.
    use_cache: false,
    max_position_embeddings: contextBytes,
    patch_in_forward: true,
    patching_mode: 'entropy',
    patching_threshold: patching.threshold,
    max_patch_length: maxPatchLength !== null && maxPatchLength < RARE_PATCH_LENGTH ? maxPatchLength : null,
    cross_attn_k: crossAttentionK,
    encoder_hash_byte_group_size: hash.sizes,
    encoder_hash_byte_group_vocab: hash.vocabulary,
    encoder_hash_byte_group_nb_functions: hash.functions,
    patcher_config: section(config.entropyModel),
    encoder_config: local(config.encoder),
    global_config: {
      ...section(config.global, config.global.window ?? contextBytes),
      hidden_act: suits ? 'silu' : NOT_FOR_TRANSFORMERS,
    },
    decoder_config: local(config.decoder),
    [ADDITIONS_KEY]: additionsOf(config, { int8, untrained }),
  };
}
