import { BltModel, requireModel } from '@entropy-moe/blt-model';
import { encode, InputError, refuseUnknownOptions, type Text, toBytes } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { packIds } from '@entropy-moe/nn';
import { checkEnoughText } from '../batches/batches.js';
import { holdOut, type IdStream, piecesOf } from '../batches/stream.js';
import { sharedShare } from '../data/text/overlap.js';
import { overlapWarnings, planWarnings, resultWarnings } from '../data/warnings.js';
import { fitSettings } from '../plan/fit.js';
import { chooseRung } from '../plan/ladder.js';
import { CHOICES, type Choices, chooseSettings, type Settings } from '../settings/settings.js';
import { chooseForInit, copyInitial } from './init.js';
import { Run, type RunProgress } from './run.js';
import { Pace } from './time-limit.js';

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

export interface TrainedModel {
  /** The caller disposes it. */
  model: BltModel;
  /** The one that was given or chosen. */
  preset: string;
  /** Updates of the main model. */
  steps: number;
  /** On the held-out last tenth; null if the run was stopped. */
  bitsPerByte: number | null;
  /** Sentences on why the model or its figure may disappoint, such as a run that was too short. */
  warnings: string[];
}

function choose(options: TrainOnTextOptions): [Choices, Settings] {
  refuseUnknownOptions(options, [...CHOICES, 'init', 'signal', 'onProgress'], 'trainOnText');
  const { init } = options;
  if (init === undefined) return [options, chooseSettings(options)];
  requireModel(init, 'The init option of trainOnText');
  if (init.parameters.list().some(({ allocated }) => !allocated)) {
    const remedy = 'If it was not disposed, load it with { inMemory: true }.';
    throw new InputError(`The init model does not have all its weights in memory. ${remedy}`);
  }
  return chooseForInit(options, init.config, 'the init model');
}

/** Trains an entropy model, calibrates its threshold and trains the main model, all in memory. */
export async function trainOnText(documents: Text | Text[], options: TrainOnTextOptions = {}): Promise<TrainedModel> {
  const began = performance.now();
  const [given, chosen] = choose(options);
  const { init, signal } = options;
  const texts = [documents]
    .flat()
    .map(toBytes)
    .filter(({ length }) => length > 0);
  const ids = packIds(texts.map((text) => encode(text, { eos: true })));
  const stream: IdStream = { length: ids.length, read: (start, end) => ids.subarray(start, end) };
  const { training: text, heldOut } = holdOut(stream, ids.length - 2 * texts.length, chosen.training.heldOutBytes);
  const circumstances = { text, heldOut, began, processes: 1, fresh: init === undefined };
  const { choices, settings, timelyBytes } = await chooseRung({ choices: given, settings: chosen }, circumstances);
  const { model: shape, training: config } = fitSettings(settings, choices, { ...circumstances, timelyBytes });
  delete shape.template;
  checkEnoughText(text, config);
  const warnings = overlapWarnings(await sharedShare(text, heldOut));

  const { seed, initScales } = config;
  const model = init
    ? await copyInitial(init, shape, { seed, consume: false })
    : BltModel.create(shape, seed, initScales);
  const onProgress = (progress: RunProgress): void | Promise<void> => options.onProgress?.(progress, model);
  const { preset = 'tiny', minutes } = choices;
  const pace = minutes
    ? new Pace({ seconds: 60 * minutes, mostSteps: config.steps }, began, { config, heldOut })
    : undefined;
  const run = new Run({ model, config, text, heldOut, openStore: () => new Map(), signal, pace, onProgress });
  try {
    const finished = (await run.prepare()) && (await run.train());
    const score = finished ? (await bitsPerByte(model, piecesOf(heldOut))).bitsPerByte : null;
    warnings.push(...planWarnings(config, preset, circumstances));
    if (score !== null) warnings.push(...resultWarnings(score, text, heldOut));
    return { model, preset, steps: run.phase === 'main' ? run.trainer.stepsDone : 0, bitsPerByte: score, warnings };
  } catch (error) {
    model.dispose();
    throw error;
  } finally {
    run.dispose();
  }
}
