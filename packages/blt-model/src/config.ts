import { validate } from '@entropy-moe/core';
import { type HashConfig, MAX_HASH_FUNCTIONS } from '@entropy-moe/local-encoder';
import type { RoutingScale } from '@entropy-moe/moe-router';
import { type LocalConfig, localCheck, type StackConfig, stackCheck } from '@entropy-moe/nn';
import { type PatchingConfig, patchingCheck } from '@entropy-moe/patcher';
import * as z from 'zod/mini';
import { type Calibration, calibrationSchema } from './calibration-config.js';
import { type Spelling, spellingSchema } from './spelling-config.js';

/** The experts of the global model, and their router. */
export interface MoeConfig {
  /** `dense` for no experts, or the name of a built-in or registered router. */
  router: string;
  experts: number;
  topK: number;
  /** Further experts, which every patch runs, as in DeepSeekMoE. None unless given. */
  shared?: number;
  /** Balance the load by a bias on the choice of experts, as in DeepSeek-V3. False unless given. */
  selectionBias?: boolean;
  /** `half`: the chosen and the shared experts together are as wide as the dense block. `full`: each of them is. */
  expertWidth: 'half' | 'full';
  /** Null until it has been fitted to training data. */
  scale: RoutingScale | null;
  /** In a pruned model, the original numbers of the experts left in each layer. */
  kept: number[][] | null;
}

/** The kinds of turn that a model has learnt from. Those of other kinds are left out of its prompts. */
export interface Template {
  /** Turns before the last question. */
  history: boolean;
  system: boolean;
  /** The system message for a prompt that has none, if every example had this one. */
  defaultSystem: string | null;
  /** The most ids that stood before an answer in training, as `applyTemplate` gives them. Older models do not say. */
  longestPrompt?: number;
  /** The bytes of the longest answer in training. Older models do not say. */
  longestAnswer?: number;
  /** How examples become ids under the `aligned` or `labels` template. Without it, the template is `plain`. */
  spelling?: Spelling;
  /** The lowest few hashes of the examples that were learnt, by which a later run knows them again. Older models have none. */
  exampleHashes?: number[];
  /** What makes confidence true. It is fitted to held-out examples when training ends. Older models have none. */
  calibration?: Calibration;
}

/** Everything that defines a model but its weights. Plain data that survives JSON. */
export interface BltConfig {
  entropyModel: StackConfig;
  patching: PatchingConfig;
  hash: HashConfig;
  encoder: LocalConfig;
  /** Its window counts patches. */
  global: StackConfig;
  decoder: LocalConfig;
  /** Vectors per patch in both cross-attentions. */
  crossAttentionK: number;
  moe: MoeConfig;
  /** Multiple-choice prompts are cut from the left to this many ids, and a longer pair is not trained on. */
  contextBytes: number;
  /** Only in a model that was trained on pairs or chats. */
  template?: Template;
}

/** @internal How many experts together are as wide as the dense block. */
export const expertsPerBlock = ({ expertWidth, topK, shared = 0 }: MoeConfig): number =>
  expertWidth === 'half' ? topK + shared : 1;

const count = z.int().check(z.positive());

const scaleSchema = z.strictObject({
  entropyMean: z.number(),
  entropyStd: z.number().check(z.positive()),
  logLengthMean: z.number(),
  logLengthStd: z.number().check(z.positive()),
  entropyQuantiles: z.array(z.number()).check(z.minLength(1)),
});

const schema = z
  .strictObject({
    entropyModel: stackCheck,
    patching: patchingCheck,
    hash: z.strictObject({
      sizes: z.array(count.check(z.maximum(1024))).check(z.maxLength(64)),
      vocabulary: count,
      functions: count.check(z.maximum(MAX_HASH_FUNCTIONS)),
    }),
    encoder: localCheck,
    global: stackCheck,
    decoder: localCheck,
    crossAttentionK: count,
    moe: z.strictObject({
      router: z.string(),
      experts: count.check(z.maximum(1024)),
      topK: count,
      shared: z._default(z.int().check(z.nonnegative()), 0),
      selectionBias: z._default(z.boolean(), false),
      expertWidth: z.enum(['half', 'full']),
      scale: z.nullable(scaleSchema),
      kept: z.nullable(z.array(z.array(z.int().check(z.nonnegative())))),
    }),
    contextBytes: count.check(z.minimum(2)),
    template: z.optional(
      z.strictObject({
        history: z.boolean(),
        system: z.boolean(),
        defaultSystem: z.nullable(z.string()),
        longestPrompt: z.optional(count),
        longestAnswer: z.optional(z.int().check(z.nonnegative())),
        spelling: z.optional(spellingSchema),
        exampleHashes: z.optional(z.array(z.int())),
        calibration: z.optional(calibrationSchema),
      }),
    ),
  })
  .check(
    z.superRefine(({ entropyModel, encoder, decoder, global, hash, moe }, context) => {
      const check = (holds: boolean, key: string, message: string): void => {
        if (!holds) context.addIssue({ code: 'custom', path: key.split('.'), message });
      };
      check(encoder.width === decoder.width, 'decoder.width', `must equal encoder.width (${encoder.width})`);
      const rows = hash.sizes.length * hash.functions * hash.vocabulary;
      check(rows < 2 ** 31, 'hash.vocabulary', 'the tables together must have fewer than 2^31 rows');
      for (const [name, { ffnWidth }] of Object.entries({ entropyModel, encoder, decoder })) {
        check(ffnWidth > 0, `${name}.ffnWidth`, 'must be at least 1');
      }
      if (moe.router === 'dense') return;
      check(global.ffnWidth > 0, 'global.ffnWidth', 'may be 0 only in a dense model');
      check(moe.topK <= moe.experts, 'moe.topK', `must not exceed moe.experts (${moe.experts})`);
      const parts = `moe.topK${moe.shared ? ' + moe.shared' : ''} (${expertsPerBlock(moe)})`;
      const divisible = global.ffnWidth % expertsPerBlock(moe) === 0;
      check(divisible, 'global.ffnWidth', `must be a multiple of ${parts} for half-width experts`);
      const listsExperts = (kept: number[]): boolean =>
        kept.length >= moe.topK && kept.every((expert, i) => expert < moe.experts && expert > (kept[i - 1] ?? -1));
      const keptFits = !moe.kept || (moe.kept.length === global.layers && moe.kept.every(listsExperts));
      check(keptFits, 'moe.kept', 'must list, for each global layer, at least topK experts in ascending order');
    }),
  );

/** Checks a config and returns a copy. An error starts with `source`. */
export function validateConfig(config: unknown, source = 'Model config'): BltConfig {
  return validate(schema, config, source);
}

/** The paper's 8 half-width experts with top-2 routing, or none for `dense`. */
export function moeConfig(router: string): MoeConfig {
  return { router, experts: 8, topK: 2, shared: 0, selectionBias: false, expertWidth: 'half', scale: null, kept: null };
}

/** @internal False if neither the patches nor a router depend on the entropy model. */
export const usesEntropies = ({ patching, moe }: BltConfig): boolean =>
  moe.router !== 'dense' || !['stride', 'space'].includes(patching.rule);
