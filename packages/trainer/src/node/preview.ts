import { refuseUnknownOptions } from '@entropy-moe/core';
import { bytesPerStep } from '../config.js';
import { heldOutSize } from '../stream.js';
import { type Advice, adviceOn } from './advice.js';
import type { RunState } from './checkpoint.js';
import { TRAIN_OPTIONS } from './options.js';
import { demandSeparateFolder, type PlanOptions, planNewRun } from './plan.js';
import { Corpora } from './split.js';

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
  demandSeparateFolder(options);
  const plan = await planNewRun(options, 1);
  const corpora = await Corpora.open(options);
  try {
    const state = plan(corpora);
    const { preset, settings, data, val, init } = state;
    const config = settings.training;
    const { training, heldOut } = corpora.split(settings);
    const sizes = {
      trainingIds: training.length,
      heldOutBytes: val?.bytes ?? (data.turns ? heldOut.length : heldOutSize(data.bytes, config.heldOutBytes)),
      bytesPerStep: bytesPerStep(config),
    };
    return { preset, settings, data, val, init, ...sizes, ...(await adviceOn(state, corpora)) };
  } finally {
    corpora.close();
  }
}
