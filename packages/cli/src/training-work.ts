// What `auto` is told about a training run, before the run has begun.
import { statSync } from 'node:fs';
import type { Work } from '@entropy-moe/backends';
import type { TrainOptions } from '@entropy-moe/trainer/node';

const named = (precision: TrainOptions['precision']): Work['precision'] =>
  precision === 'auto' ? undefined : precision;

export async function presetWork(
  preset = 'tiny',
  router = 'entropy',
  precision?: TrainOptions['precision'],
): Promise<Work> {
  const { presetConfig } = await import('@entropy-moe/blt-model');
  const { trainingConfig } = await import('@entropy-moe/trainer');
  const { rows, rowLength } = trainingConfig(preset);
  const config = presetConfig(preset, { 'moe.router': router });
  return { task: 'train', config, batchBytes: rows * rowLength, precision: named(precision) };
}

function isStream(source: string): boolean {
  const stats = statSync(source, { throwIfNoEntry: false });
  return source === '-' || (stats !== undefined && !stats.isFile() && !stats.isDirectory());
}

/** The settings of a new run are fitted to its data, so that is read first if it can be read again. */
export async function trainingWork(options: TrainOptions): Promise<Work> {
  const { data, val = [], out, resume, init, preset, router, read } = options;
  const precision = named(options.precision ?? (options.overrides?.precision as Work['precision']));
  const { readModelConfig } = await import('@entropy-moe/blt-model/node');
  const saved =
    resume && statSync(out, { throwIfNoEntry: false }) && (await readModelConfig(out).catch(() => undefined));
  if (saved) return { task: 'train', config: saved, precision };
  if ([data, val, read?.targets ?? [], read?.valTargets ?? []].flat().some(isStream)) {
    if (init === undefined) return presetWork(preset, router, precision);
    return { task: 'train', config: await readModelConfig(init), precision };
  }
  const { previewTraining } = await import('@entropy-moe/trainer/node');
  // A time limit would measure the speed, and there is no backend yet to measure it on.
  const { settings, bytesPerStep } = await previewTraining({ ...options, minutes: undefined });
  return {
    task: 'train',
    config: settings.model,
    batchBytes: bytesPerStep / settings.training.accumulation,
    precision,
  };
}
