// What Hugging Face's config has no words for. It is stored under one key of config.json, with its own version.
import { InputError, validate } from '@entropy-moe/core';
import { patchingCheck } from '@entropy-moe/patcher';
import * as z from 'zod/mini';
import { calibrationSchema } from '../calibration-config.js';
import type { BltConfig } from '../config.js';
import { spellingSchema } from '../spelling-config.js';

export const ADDITIONS_KEY = 'entropy_moe';
/**
 * Version 2 adds int8 tensors and the template, version 3 the template's lengths and `untrained`, version 4 its
 * spelling, example hashes and calibration, and version 5 shared experts and the selection bias.
 * A model is written in the oldest version that can hold it, so that as many releases as
 * possible open it.
 */
const VERSION = 5;

const limit = z.nullable(z.int().check(z.positive()));

const withKeys = (object: object, rename: (key: string) => string): Record<string, unknown> =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [rename(key), value]));

/** Its keys are in snake case, like all in the file. */
const storedSpelling = z.pipe(
  z.pipe(
    z.record(z.string(), z.unknown()),
    z.transform((stored) =>
      withKeys(stored, (key) => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())),
    ),
  ),
  spellingSchema,
);

const schema = z.strictObject({
  format_version: z.literal([1, 2, 3, 4, VERSION]),
  untrained: z.optional(z.literal(true)),
  context_bytes: z.int(),
  template: z.optional(
    z.strictObject({
      history: z.boolean(),
      system: z.boolean(),
      default_system: z.nullable(z.string()),
      longest_prompt: z.optional(z.int()),
      longest_answer: z.optional(z.int()),
      spelling: z.optional(storedSpelling),
      example_hashes: z.optional(z.array(z.int())),
      calibration: z.optional(calibrationSchema),
    }),
  ),
  windows: z.strictObject({ patcher: limit, encoder: limit, global: limit, decoder: limit }),
  cross_attn_heads: z.strictObject({ encoder: limit, decoder: limit }),
  patching: z.strictObject({
    rule: patchingCheck.shape.rule,
    minimum_rise: z.nullable(z.number()),
    stride: z.int(),
    max_patch_length: limit,
  }),
  moe: z.strictObject({
    router: z.string(),
    experts: z.int(),
    top_k: z.int(),
    shared: z.optional(z.int()),
    selection_bias: z.optional(z.boolean()),
    expert_width: z.enum(['half', 'full']),
    kept: z.nullable(z.array(z.array(z.int()))),
    scale: z.nullable(
      z.strictObject({
        entropy_mean: z.number(),
        entropy_std: z.number(),
        log_length_mean: z.number(),
        log_length_std: z.number(),
        entropy_quantiles: z.array(z.number()),
      }),
    ),
  }),
});

export type Additions = z.infer<typeof schema>;

export function parseAdditions(value: unknown, label: string): Additions {
  const source = `${label}: ${ADDITIONS_KEY}`;
  const version = validate(z.object({ format_version: z.int() }), value, source).format_version;
  if (version > VERSION) {
    const known = `this release reads up to version ${VERSION}`;
    throw new InputError(`${label}: the model has format version ${version}, and ${known}. Upgrade entropy-moe.`);
  }
  return validate(schema, value, source);
}

/** What the files must say of the weights, beyond the model's config. */
export interface WeightFacts {
  int8: boolean;
  untrained: boolean;
}

function versionFor({ template, moe }: BltConfig, { int8, untrained }: WeightFacts): Additions['format_version'] {
  if (moe.shared || moe.selectionBias) return 5;
  if (template?.spelling || template?.exampleHashes || template?.calibration) return 4;
  if (untrained || template?.longestPrompt !== undefined || template?.longestAnswer !== undefined) return 3;
  return int8 || template ? 2 : 1;
}

export function additionsOf(config: BltConfig, facts: WeightFacts): z.input<typeof schema> {
  const { entropyModel, encoder, global, decoder, patching, moe, template } = config;
  const { scale } = moe;
  return {
    format_version: versionFor(config, facts),
    untrained: facts.untrained || undefined,
    context_bytes: config.contextBytes,
    template: template && {
      history: template.history,
      system: template.system,
      default_system: template.defaultSystem,
      longest_prompt: template.longestPrompt,
      longest_answer: template.longestAnswer,
      spelling:
        template.spelling &&
        withKeys(template.spelling, (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)),
      example_hashes: template.exampleHashes,
      calibration: template.calibration,
    },
    windows: { patcher: entropyModel.window, encoder: encoder.window, global: global.window, decoder: decoder.window },
    cross_attn_heads: { encoder: encoder.crossHeads, decoder: decoder.crossHeads },
    patching: {
      rule: patching.rule,
      minimum_rise: patching.minimumRise,
      stride: patching.stride,
      max_patch_length: patching.maxPatchLength,
    },
    moe: {
      router: moe.router,
      experts: moe.experts,
      top_k: moe.topK,
      shared: moe.shared || undefined,
      selection_bias: moe.selectionBias || undefined,
      expert_width: moe.expertWidth,
      kept: moe.kept,
      scale: scale && {
        entropy_mean: scale.entropyMean,
        entropy_std: scale.entropyStd,
        log_length_mean: scale.logLengthMean,
        log_length_std: scale.logLengthStd,
        entropy_quantiles: scale.entropyQuantiles,
      },
    },
  };
}

export function withAdditions(base: BltConfig, additions: Additions): BltConfig {
  const { windows, cross_attn_heads: crossHeads, patching, moe, template } = additions;
  const { scale } = moe;
  return {
    ...base,
    entropyModel: { ...base.entropyModel, window: windows.patcher },
    encoder: { ...base.encoder, window: windows.encoder, crossHeads: crossHeads.encoder },
    global: { ...base.global, window: windows.global },
    decoder: { ...base.decoder, window: windows.decoder, crossHeads: crossHeads.decoder },
    contextBytes: additions.context_bytes,
    ...(template && {
      template: {
        history: template.history,
        system: template.system,
        defaultSystem: template.default_system,
        ...(template.longest_prompt !== undefined && { longestPrompt: template.longest_prompt }),
        ...(template.longest_answer !== undefined && { longestAnswer: template.longest_answer }),
        ...(template.spelling && { spelling: template.spelling }),
        ...(template.example_hashes && { exampleHashes: template.example_hashes }),
        ...(template.calibration && { calibration: template.calibration }),
      },
    }),
    patching: {
      rule: patching.rule,
      threshold: base.patching.threshold,
      minimumRise: patching.minimum_rise,
      stride: patching.stride,
      maxPatchLength: patching.max_patch_length,
    },
    moe: {
      router: moe.router,
      experts: moe.experts,
      topK: moe.top_k,
      shared: moe.shared ?? 0,
      selectionBias: moe.selection_bias ?? false,
      expertWidth: moe.expert_width,
      kept: moe.kept,
      scale: scale && {
        entropyMean: scale.entropy_mean,
        entropyStd: scale.entropy_std,
        logLengthMean: scale.log_length_mean,
        logLengthStd: scale.log_length_std,
        entropyQuantiles: scale.entropy_quantiles,
      },
    },
  };
}
