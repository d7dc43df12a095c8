// A checkpoint is one safetensors file, replaced in one rename: the weights, the optimiser's moments, and the state below.
import { join } from 'node:path';
import { type BltConfig, BltModel, validateConfig } from '@entropy-moe/blt-model';
import { type LazyTensor, openSafetensors, type SafetensorsFile, writeSafetensors } from '@entropy-moe/blt-model/node';
import { InputError, validate } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import { CHECKPOINT_FILE, TRAINING_STATE_KEY } from '@entropy-moe/tensor-files';
import { z } from 'zod';
import type { Phase, Position } from '../../run/progress.js';
import type { TimeBudget } from '../../run/time-limit.js';
import { validateTrainingConfig } from '../../settings/config.js';
import { partsOf } from '../../settings/parts.js';
import type { Settings } from '../../settings/settings.js';
import { type CorpusFacts, factsSchema } from '../corpus/corpus.js';

/**
 * Version 1 lacks the settings `precision` and `muonFeedForward`, whose defaults are its rules. It also holds a variance
 * for each matrix that Muon updates, which is not read. Versions 1 and 2 lack `expectedSteps` and a template's lengths,
 * and version 2 calls the time budget `allowance`. Versions 1 to 3 lack `augmentation`, and a template's spelling and hashes.
 * Versions 1 to 4 lack `expertTurns`, `zLossCoefficient`, `selectionBiasRate`, `moe.shared` and `moe.selectionBias`.
 */
const VERSION = 5;

/** Every random draw follows from the seed and the step, so those two are the random state and the data position. */
export interface RunState extends Position {
  preset: string;
  /** As they were chosen, before calibration. */
  settings: Settings;
  /** The model as it is now. */
  model: BltConfig;
  processes: number;
  /** What decided the rounding of the steps so far, in words. Null in version 1. */
  arithmetic: string | null;
  data: CorpusFacts;
  val: CorpusFacts | null;
  /** Identifies the model that the run started from. */
  init: string | null;
  /** How long each phase's log was. */
  logBytes: Record<Phase, number>;
  tensorboard: boolean;
  /** In a run with a time limit, until its number of steps is settled. */
  timeBudget: TimeBudget | null;
}

const whole = z.int().nonnegative();
const stateSchema = z.object({
  preset: z.string(),
  settings: z.object({ model: z.unknown(), training: z.unknown() }),
  model: z.unknown(),
  processes: z.int().positive(),
  arithmetic: z.string().nullable().default(null),
  data: factsSchema,
  val: factsSchema.nullable(),
  init: z.string().nullable(),
  phase: z.enum(['entropy', 'main']),
  stepsDone: whole,
  rewarming: z.object({ step: whole, share: z.number() }).nullable(),
  logBytes: z.object({ entropy: whole, main: whole }),
  tensorboard: z.boolean(),
  timeBudget: z.object({ seconds: z.number().nonnegative(), mostSteps: whole }).nullable().default(null),
});

export function writeCheckpoint(folder: string, state: RunState, tensors: LazyTensor[]): Promise<void> {
  const metadata = { [TRAINING_STATE_KEY]: JSON.stringify({ version: VERSION, ...state }) };
  return writeSafetensors(join(folder, CHECKPOINT_FILE), tensors, metadata);
}

function parseState(text: string | undefined, path: string): RunState {
  let stored: { version?: number; allowance?: unknown } | null;
  try {
    stored = JSON.parse(text ?? '');
  } catch {
    throw new InputError(`${path} holds no readable training state.`);
  }
  if (![1, 2, 3, 4, VERSION].includes(stored?.version ?? 0)) {
    const problem = `its format is version ${stored?.version}, and this release reads up to version ${VERSION}`;
    throw new InputError(`${path}: ${problem}. Update entropy-moe.`);
  }
  const { settings, model, ...rest } = validate(stateSchema, { timeBudget: stored?.allowance, ...stored }, path);
  return {
    ...rest,
    settings: {
      model: validateConfig(settings.model, path),
      training: validateTrainingConfig(settings.training, path),
    },
    model: validateConfig(model, path),
  };
}

/** Reads the state, and checks that the file holds the weights that it describes, undamaged. */
export async function readState(folder: string): Promise<RunState> {
  const file = await openCheckpoint(folder);
  try {
    const state = parseState(file.metadata[TRAINING_STATE_KEY], join(folder, CHECKPOINT_FILE));
    const stored = storedIn(file, folder);
    for (const { name, shape } of checkpointed(new BltModel(state.model), state)) stored(name, shape);
    await file.verify();
    return state;
  } finally {
    file.close();
  }
}

export const openCheckpoint = (folder: string): Promise<SafetensorsFile> =>
  openSafetensors(join(folder, CHECKPOINT_FILE));

/** Finds the tensors of an open checkpoint, which must be there with the right shape. */
export function storedIn(file: SafetensorsFile, folder: string): (name: string, shape: number[]) => LazyTensor {
  return (name, shape) => {
    const tensor = file.tensors.get(name);
    if (tensor && String(tensor.shape) === String(shape)) return tensor;
    throw new InputError(
      `${join(folder, CHECKPOINT_FILE)}: tensor ${name} is missing or not of shape [${shape.join(', ')}].`,
    );
  };
}

/** The weights that a checkpoint holds. Frozen ones never change, and are in the model files alone. */
export function checkpointed(model: BltModel, { settings }: RunState): Parameter[] {
  const { frozen } = partsOf(model, settings.training);
  return model.parameters.list().filter((parameter) => !frozen.includes(parameter));
}
