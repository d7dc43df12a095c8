// Every setting of every run of a comparison, as it is stored.
import type { ParameterCounts } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import type { TrainingPreview } from '@entropy-moe/trainer/node';
import { z } from 'zod';

const text = z.object({ digest: z.string(), bytes: z.int(), documents: z.int() });
const overrides = z.record(z.string(), z.unknown());
/** A comparison that was stored without these settings goes on under the rules that it began with. */
const FIRST_RULES = {
  inputNoise: 0,
  hashNoise: 0,
  copySteps: 0,
  muonFeedForward: false,
  expertTurns: 1,
  matchDenseRate: false,
  precision: 'float32',
  'moe.shared': 0,
  'moe.selectionBias': false,
  selectionBiasRate: 0.01,
  zLossCoefficient: 0,
};
const settings = overrides.transform((stored): Overrides => ({ ...FIRST_RULES, ...stored }));

/** Settings are stored in full, so that a later release with other defaults finishes a comparison as it began. */
export const protocolSchema = z.object({
  preset: z.string(),
  backend: z.enum(['native', 'wasm', 'webgpu', 'cuda', 'cpu']),
  data: text,
  val: text.nullable(),
  /** A fingerprint of the model given with `init`. */
  init: z.string().nullable(),
  /** The arms start from random weights. `continued` then also holds their shape, and no dense model is trained first. */
  fromScratch: z.boolean().default(false),
  /** In a comparison at equal time: how long a run's updates take. The steps in `continued` are then the dense arm's. */
  minutes: z.number().positive().optional(),
  /** With `minutes`: the steps of each arm that has been timed. */
  armSteps: z.record(z.string(), z.int().positive()).optional(),
  trainingBytes: z.int(),
  heldOutBytes: z.int(),
  dense: settings,
  continued: settings,
  /** The user's own overrides, for the report. */
  chosen: overrides,
});

export type Protocol = z.infer<typeof protocolSchema>;

/** Seconds: for the dense model, and for one run. */
export type Estimate = Record<'dense' | 'run', number>;

/** A protocol, with what the user should know before it is carried out. */
export interface Plan extends Pick<TrainingPreview, 'notes' | 'warnings'> {
  protocol: Protocol;
  parameters: Record<'dense' | 'sparse', ParameterCounts>;
  /** Left out for a model that is too large for a quick trial. */
  estimate?: Estimate;
}
