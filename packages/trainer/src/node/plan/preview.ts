import { refuseUnknownOptions } from '@entropy-moe/core';
import { heldOutSize } from '../../batches/stream.js';
import { bytesPerStep } from '../../settings/config.js';
import type { RunState } from '../folder/checkpoint.js';
import { checkSeparateFolder } from '../folder/inputs.js';
import { type PlanOptions, TRAIN_OPTIONS } from '../options.js';
import type { Advice } from './advice.js';
import { planRun } from './plan.js';

export interface TrainingPreview extends Pick<RunState, 'preset' | 'settings' | 'data' | 'val' | 'init'>, Advice {
  /** Ids to train on: the bytes, and the marks around each document. */
  trainingIds: number;
  heldOutBytes: number;
  /** An estimate if rows are counted in patches. */
  bytesPerStep: number;
}

/** What a new run of `train` would do with these options. It refuses what `train` would, and leaves `out` alone. */
export async function previewTraining(options: PlanOptions): Promise<TrainingPreview> {
  refuseUnknownOptions(options, TRAIN_OPTIONS, 'previewTraining');
  checkSeparateFolder(options);
  const { state, text, heldOut, notes, warnings, close } = await planRun(options);
  close();
  const { preset, settings, data, val, init } = state;
  const sizes = {
    trainingIds: text.length,
    heldOutBytes: val?.bytes ?? (data.turns ? heldOut.length : heldOutSize(data.bytes, settings.training.heldOutBytes)),
    bytesPerStep: bytesPerStep(settings.training),
  };
  return { preset, settings, data, val, init, ...sizes, notes, warnings };
}
