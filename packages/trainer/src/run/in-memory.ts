import { BltModel, requireModel } from '@entropy-moe/blt-model';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { readyForTraining } from '@entropy-moe/tensor';
import type { Dataset, Evaluation } from '../data/dataset.js';
import { planWarnings } from '../data/warnings.js';
import { type InitialModel, startingPoint } from '../plan/starting-point.js';
import { recipeOf } from '../settings/recipes.js';
import { CHOICES, type Choices, type Settings } from '../settings/settings.js';
import { copyInitial } from './init.js';
import type { RunProgress } from './progress.js';
import { chooseRun } from './race.js';
import { Run } from './run.js';
import { TimeLimit, timeBudgetOf } from './time-limit.js';

/** The options of `trainOnText`. */
export interface TrainOnTextOptions extends Choices {
  /**
   * A model to go on from. It is copied, and stays as it is. The copy keeps its shape, entropy model and threshold, and
   * `preset` chooses only the recipe. A dense model is upcycled if `router` is a sparse one.
   */
  init?: BltModel;
  /** Stops before the next step. The model so far is returned. */
  signal?: AbortSignal;
  /** The run waits for it, so it may use the model, for a sample say. */
  onProgress?(progress: RunProgress, model: BltModel): void | Promise<void>;
}

/** What training in memory gives. */
export interface TrainedModel {
  /** The caller disposes it. */
  model: BltModel;
  /** The one that was given or chosen. */
  preset: string;
  /** Updates of the main model. */
  steps: number;
  /** On the held-out data; null if the run was stopped. */
  bitsPerByte: number | null;
  /** Sentences on why the model or its figure may disappoint, such as a run that was too short. */
  warnings: string[];
}

function describeInit(init: BltModel, caller: string): InitialModel {
  requireModel(init, `The init option of ${caller}`);
  if (init.parameters.list().some(({ allocated }) => !allocated)) {
    const remedy = 'If it was not disposed, load it with { inMemory: true }.';
    throw new InputError(`The init model does not have all its weights in memory. ${remedy}`);
  }
  return { config: init.config, name: 'the init model' };
}

/** A whole run without files, on any kind of data. `more` names the options that the caller adds. */
export async function trainInMemory(
  caller: string,
  options: TrainOnTextOptions,
  more: string[],
  datasetFor: (settings: Settings) => Dataset,
): Promise<{ trained: TrainedModel; data: Dataset; notes: string[]; score?: Evaluation }> {
  const began = performance.now();
  refuseUnknownOptions(options, [...CHOICES, 'init', 'signal', 'onProgress', ...more], caller);
  await readyForTraining();
  const { signal, minutes } = options;
  const init = options.init === undefined ? undefined : describeInit(options.init, caller);
  const given = datasetFor(startingPoint(options, init).settings);
  const chosen = await chooseRun({ choices: options, init, data: given, machine: { processes: 1 } }, began, { signal });
  const { preset, settings, data, notes } = chosen;
  const { model: shape, training: config } = settings;
  const sharedShare = await data.sharedShare();

  const { seed, initScales } = config;
  const model = options.init
    ? await copyInitial(options.init, shape, { seed, consume: false })
    : BltModel.create(shape, seed, initScales);
  const onProgress = (progress: RunProgress): void | Promise<void> => options.onProgress?.(progress, model);
  const budget = timeBudgetOf(minutes, config);
  const timeLimit = budget && new TimeLimit(budget, began, config, data);
  const run = new Run({ model, config, data, openStore: () => new Map(), signal, timeLimit, onProgress });
  try {
    const finished = (await run.prepare()) && (await run.train());
    const score = finished ? await data.evaluate(model, { sampleBytes: 0, seed }) : undefined;
    const facts = { recipe: recipeOf(preset), processes: 1, fromScratch: !init };
    const warnings = [
      ...chosen.warnings,
      ...planWarnings(config, data, facts, sharedShare),
      ...(score?.warnings ?? []),
    ];
    const steps = run.phase === 'main' ? run.trainer.stepsDone : 0;
    return { trained: { model, preset, steps, bitsPerByte: score?.bitsPerByte ?? null, warnings }, data, notes, score };
  } catch (error) {
    model.dispose();
    throw error;
  } finally {
    run.dispose();
  }
}
