import { refuseUnknownOptions } from '@entropy-moe/core';
import type { Dataset } from '../../data/dataset.js';
import { bytesPerStep } from '../../settings/config.js';
import type { RunState } from '../folder/checkpoint.js';
import { checkInputsSurvive } from '../folder/inputs.js';
import { type PlanOptions, TRAIN_OPTIONS } from './options.js';
import { prepareRun } from './prepare.js';

/** What `train` would do, found without training or writing a run. */
export interface TrainingPreview
  extends Pick<RunState, 'preset' | 'settings' | 'data' | 'val' | 'init'>,
    Pick<Dataset, 'kind'> {
  /** Ids to train on: the bytes, and the marks around each document. */
  trainingIds: number;
  heldOutBytes: number;
  /** An estimate if rows are counted in patches. */
  bytesPerStep: number;
  /** Sentences on how the data was read, and on why the model or its figure may disappoint. */
  notes: string[];
  warnings: string[];
}

/**
 * What a new run of `train` would do with these options. It refuses what `train` would, and leaves `out` alone.
 * Where `train` would race templates, it takes the likeliest.
 */
export async function previewTraining(options: PlanOptions): Promise<TrainingPreview> {
  refuseUnknownOptions(options, TRAIN_OPTIONS, 'previewTraining');
  await checkInputsSurvive(options);
  const { state, dataset, notes, warnings, close } = await prepareRun(options, { skipRace: true });
  const { preset, settings, data, val, init } = state;
  const sizes = {
    trainingIds: dataset.training.length,
    heldOutBytes: val?.bytes ?? dataset.heldOutBytes,
    bytesPerStep: bytesPerStep(settings.training),
  };
  try {
    return { preset, settings, data, val, init, kind: dataset.kind, ...sizes, notes, warnings: warnings() };
  } finally {
    close();
  }
}
