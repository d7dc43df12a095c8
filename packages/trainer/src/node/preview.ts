import { demandEnoughText } from '../batches.js';
import { rowStride } from '../config.js';
import { heldOutSize } from '../stream.js';
import type { RunState } from './checkpoint.js';
import { demandSeparateFolder, type PlanOptions, planNewRun } from './plan.js';
import { Corpora } from './split.js';

export interface TrainingPreview extends Pick<RunState, 'preset' | 'settings' | 'data' | 'val' | 'init'> {
  /** Ids to train on: the bytes, and the marks around each document. */
  trainingIds: number;
  heldOutBytes: number;
  /** An estimate if rows are counted in patches. */
  bytesPerStep: number;
}

/** What a new run of `train` would do with these options. It refuses what `train` would, and leaves `out` alone. */
export async function previewTraining(options: PlanOptions): Promise<TrainingPreview> {
  demandSeparateFolder(options);
  const plan = await planNewRun(options, 1);
  const corpora = await Corpora.open(options);
  try {
    const { preset, settings, data, val, init } = plan(corpora);
    const config = settings.training;
    const { training } = corpora.split(config.heldOutBytes);
    demandEnoughText(training, config);
    const heldOutBytes = val?.bytes ?? heldOutSize(data.bytes, config.heldOutBytes);
    const bytesPerStep = config.rows * rowStride(config) * config.accumulation;
    return { preset, settings, data, val, init, trainingIds: training.length, heldOutBytes, bytesPerStep };
  } finally {
    corpora.close();
  }
}
