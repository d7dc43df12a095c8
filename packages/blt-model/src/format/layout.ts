// What the Hugging Face and Meta layouts have in common.
import { type PatchingConfig, patchingConfig } from '@entropy-moe/patcher';
import type { Folder, StoredTensor } from '@entropy-moe/tensor-files';
import * as z from 'zod/mini';
import type { BltConfig } from '../config.js';

/** A model's config, and how its stored tensors map to parameters. */
export interface Layout {
  config: BltConfig;
  /** The folders that hold its tensors. The last has the entropy model. */
  folders: Folder[];
  /** True if the config says that a run saved it before any step of the main model. */
  untrained?: boolean;
  /** The names of the stored tensors that make up a parameter, stacked along its first axis. */
  storedNames(parameter: string): string[];
  /** True for a stored tensor that has no effect on the output. */
  unused?(stored: string): boolean;
  /** A tensor that this layout leaves out because its values are implied. */
  implied?(stored: string): StoredTensor | undefined;
}

/** The window that the published weights were trained with in the entropy model, encoder and decoder. */
export const PUBLISHED_WINDOW = 512;

export const count = z.int().check(z.positive());

/** A setting that may be absent or have one of these values; with any other, the model is not one that we compute. */
export function only(...values: (string | number | boolean | null)[]): z.ZodMiniOptional {
  const allowed = values.map((value) => JSON.stringify(value)).join(' or ');
  return z.optional(
    z.literal(values, { error: ({ input }) => `${JSON.stringify(input)} is not supported, only ${allowed}` }),
  );
}

/** Meta's patching settings, which converted files keep under the same names. */
export const patchingFields = {
  patching_mode: only('entropy'),
  patching_threshold: z.optional(z.number()),
  patching_threshold_add: z.nullish(z.number()),
  monotonicity: z.nullish(z.boolean()),
  max_patch_length: z.nullish(count),
};

export function patchingOf(settings: z.infer<z.ZodMiniObject<typeof patchingFields>>): PatchingConfig {
  return patchingConfig({
    rule: settings.monotonicity ? 'monotonic' : 'threshold',
    threshold: settings.patching_threshold ?? patchingConfig().threshold,
    minimumRise: settings.patching_threshold_add ?? null,
    maxPatchLength: settings.max_patch_length ?? null,
  });
}
