import { refuseUnknownOptions } from '@entropy-moe/core';
import { peakMemoryBytes } from '@entropy-moe/core/node';
import { ALONE } from '../group.js';
import { trimCache } from './cache.js';
import { announce, follow } from './follow.js';
import { lead } from './lead.js';
import { TRAIN_OPTIONS, TrainingStopped, type TrainOptions, type TrainResult } from './options.js';
import { demandSeparateFolder, planNewRun, planResumedRun } from './plan.js';
import { RunFolder } from './run-folder.js';
import { Corpora } from './split.js';

/**
 * Does all that `entropy-moe train` does, on the active backend: reads the data, trains the entropy model and the main
 * model with checkpoints in `out`, scores the held-out text and generates a sample.
 */
export async function train(options: TrainOptions): Promise<TrainResult> {
  refuseUnknownOptions(options, TRAIN_OPTIONS, 'train');
  const { out, resume, overwrite, signal, onProgress, group = ALONE } = options;
  if (group.rank > 0) return follow(options, group);
  const began = performance.now();
  let folder: RunFolder | undefined;
  let corpora: Corpora | undefined;
  try {
    demandSeparateFolder(options);
    const onWait = (seconds: number): void => onProgress?.({ type: 'waiting', seconds });
    folder = await RunFolder.open(out, { resume, overwrite, signal, onWait });
    const plan = folder.saved
      ? planResumedRun(folder.saved, options, group.size)
      : await planNewRun(options, group.size);
    const onRead = (bytes: number): void => onProgress?.({ type: 'reading', bytes });
    corpora = await Corpora.open(options, { signal, onRead, resumed: folder.saved?.data.digest });
    trimCache([corpora.data, corpora.val ?? corpora.data].map(({ facts }) => `${facts.digest}.ids`));

    const { bitsPerByte, steps, ...rest } = await lead(plan(corpora), folder, corpora, options, group, began);
    const seconds = (performance.now() - began) / 1000;
    return announce(group, { bitsPerByte, steps, seconds, ...rest, peakMemoryBytes: peakMemoryBytes(), out });
  } catch (error) {
    const aborted = signal?.aborted && [error, (error as Error | undefined)?.cause].includes(signal.reason);
    if (!(aborted || error instanceof TrainingStopped)) throw error;
    announce(group, null);
    const saved = folder?.saved;
    if (!saved) throw new TrainingStopped('Stopped before training began.');
    const place = `step ${saved.stepsDone}${saved.phase === 'entropy' ? ' of the entropy model' : ''}`;
    throw new TrainingStopped(`Stopped. ${out} is saved at ${place}; run again with --resume to continue.`);
  } finally {
    corpora?.close();
    folder?.close();
  }
}
