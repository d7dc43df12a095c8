import { refuseUnknownOptions } from '@entropy-moe/core';
import { peakMemoryBytes } from '@entropy-moe/core/node';
import { ALONE } from '../../optimize/group.js';
import type { RaceOptions } from '../../run/race.js';
import { trimCache } from '../corpus/cache.js';
import { checkInitModel, checkInputsSurvive } from '../folder/inputs.js';
import { RunFolder } from '../folder/run-folder.js';
import { TRAIN_OPTIONS, TrainingStopped, type TrainOptions, type TrainResult } from '../plan/options.js';
import { type PreparedRun, prepareRun } from '../plan/prepare.js';
import { announce, follow } from './follow.js';
import { lead } from './lead.js';

/**
 * Does all that `entropy-moe train` does, on the active backend: reads the data, trains the entropy model and the main
 * model with checkpoints in `out`, scores the held-out text and generates a sample.
 */
export async function train(options: TrainOptions): Promise<TrainResult> {
  refuseUnknownOptions(options, TRAIN_OPTIONS, 'train');
  const { out, resume, overwrite, signal, onProgress, sampleBytes, skipScoring, group = ALONE } = options;
  if (group.rank > 0) return follow(options, group);
  const began = performance.now();
  let folder: RunFolder | undefined;
  let plan: PreparedRun | undefined;
  try {
    await checkInputsSurvive(options);
    const onWait = (seconds: number): void => onProgress?.({ type: 'waiting', seconds });
    folder = await RunFolder.open(out, { resume, overwrite, signal, onWait });
    if (!folder.saved) await checkInitModel(options.init);
    const onRead = (bytes: number): void => onProgress?.({ type: 'reading', bytes });
    const onRace: RaceOptions['onRace'] = (progress) => onProgress?.({ type: 'racing', ...progress });
    plan = await prepareRun(options, { saved: folder.saved, processes: group.size, signal, onRead, onRace });
    const { preset, data, val } = plan.state;
    trimCache([data, val ?? data].map(({ digest }) => `${digest}.ids`));

    const { bitsPerByte, steps, ...rest } = await lead(plan, folder, {
      group,
      began,
      signal,
      onProgress,
      sampleBytes,
      skipScoring,
    });
    const seconds = (performance.now() - began) / 1000;
    return announce(group, { bitsPerByte, preset, steps, seconds, ...rest, peakMemoryBytes: peakMemoryBytes(), out });
  } catch (error) {
    const aborted = signal?.aborted && [error, (error as Error | undefined)?.cause].includes(signal.reason);
    if (!(aborted || error instanceof TrainingStopped)) throw error;
    announce(group, null);
    const saved = folder?.saved;
    if (!saved) throw new TrainingStopped('Stopped before training began.');
    const place = `step ${saved.stepsDone}${saved.phase === 'entropy' ? ' of the entropy model' : ''}`;
    throw new TrainingStopped(`Stopped. ${out} is saved at ${place}; run again with --resume to continue.`);
  } finally {
    plan?.close();
    folder?.close();
  }
}
