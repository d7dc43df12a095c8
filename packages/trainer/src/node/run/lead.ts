// A run on disk, from its starting state to its result. Under a launcher, this is rank 0.
import { type BltModel, countParameters } from '@entropy-moe/blt-model';
import type { LazyTensor } from '@entropy-moe/blt-model/node';
import { tf } from '@entropy-moe/tensor';
import type { Evaluation } from '../../data/dataset.js';
import type { ProcessGroup } from '../../optimize/group.js';
import { DivergenceError } from '../../optimize/trainer.js';
import { overridesToRepeat } from '../../plan/planner.js';
import type { RunProgress } from '../../run/progress.js';
import { Run } from '../../run/run.js';
import { TimeLimit } from '../../run/time-limit.js';
import { ShardService } from '../../shards/service.js';
import { ShardedUpdater } from '../../shards/sharded-updater.js';
import { EntropyCache } from '../corpus/entropy-cache.js';
import { openCheckpoint, type RunState, storedIn } from '../folder/checkpoint.js';
import { adviceOnDivergence } from '../folder/divergence.js';
import type { RunFolder } from '../folder/run-folder.js';
import { TrainingStopped, type TrainOptions, type TrainProgress, type TrainResult } from '../plan/options.js';
import type { PreparedRun } from '../plan/prepare.js';
import { announce } from './follow.js';
import { startingModel } from './starting-model.js';

export type Outcome = Omit<TrainResult, 'preset' | 'seconds' | 'peakMemoryBytes' | 'out'>;

/** The options of `train` that have no bearing on the model. */
type Hooks = Pick<TrainOptions, 'signal' | 'onProgress' | 'sampleBytes' | 'skipScoring'>;

function startEvent({ state, weights, dataset, notes, warnings }: PreparedRun): TrainProgress {
  const { preset, settings, data, val, processes, timeBudget } = state;
  const examplesEach = dataset.examplesEach?.(settings.training);
  return {
    type: 'start',
    ...{ preset, settings, data, val, processes, notes, warnings: warnings() },
    parameters: countParameters(state.model),
    trainingIds: dataset.training.length,
    resumedAt: weights === 'saved' ? { phase: state.phase, step: state.stepsDone } : null,
    ...dataset.summary(),
    ...(examplesEach && { examplesPerStep: examplesEach * settings.training.accumulation * processes }),
    ...(timeBudget && { seconds: timeBudget.seconds }),
  };
}

async function evaluate(model: BltModel, { state, dataset }: PreparedRun, hooks: Hooks): Promise<Evaluation> {
  const { signal, onProgress, sampleBytes = 300, skipScoring } = hooks;
  if (skipScoring) return { bitsPerByte: Number.NaN, heldOutBytes: 0, sample: '', warnings: [] };
  let done = 0;
  async function onScored({ bytes }: { bytes: number }): Promise<void> {
    done += bytes;
    onProgress?.({ type: 'evaluating', bytes: done });
    await new Promise(setImmediate);
    signal?.throwIfAborted();
  }
  return dataset.evaluate(model, { sampleBytes, seed: state.settings.training.seed, onScored });
}

/** `began` is when the call began, from which a time limit counts. */
export async function lead(
  plan: PreparedRun,
  folder: RunFolder,
  hooks: Hooks & { group: ProcessGroup; began: number },
): Promise<Outcome> {
  const { state, dataset } = plan;
  const { group, began, signal, onProgress } = hooks;
  const { settings, data, timeBudget } = state;
  const config = settings.training;
  const timeLimit = timeBudget && new TimeLimit(timeBudget, began, config, dataset);
  onProgress?.(startEvent(plan));

  const checkpoint = plan.weights === 'saved' ? await openCheckpoint(folder.path) : undefined;
  const stored = checkpoint && storedIn(checkpoint, folder.path);
  const model = await startingModel(plan, folder.path, checkpoint).catch((error: unknown) => {
    checkpoint?.close();
    throw error;
  });
  /** With several ranks, from the main model's phase on. */
  let service: ShardService | undefined;
  const makeShards = (): ShardedUpdater => {
    const shards = new ShardedUpdater(model, config, group);
    service = new ShardService(model, shards);
    return shards;
  };
  const makeUpdater = group.size > 1 ? makeShards : undefined;
  let cache: EntropyCache | undefined;
  const openStore = async (): Promise<EntropyCache> => {
    cache = await EntropyCache.open(data.digest, dataset.training, model.entropyModel);
    return cache;
  };
  const run = new Run(
    { model, config, data: dataset, openStore, group, makeUpdater, signal, timeLimit, onProgress: afterProgress },
    state,
  );
  const moments = (): LazyTensor[] => service?.allMoments() ?? run.trainer.moments;
  const current = (): RunState => ({
    ...state,
    model: model.config,
    phase: run.phase,
    stepsDone: run.trainer.stepsDone,
    timeBudget: run.phase === 'main' && run.trainer.stepsDone === config.steps ? null : (timeLimit?.left ?? null),
  });
  let savedAt = performance.now();

  async function save(): Promise<void> {
    await folder.save(current(), model, moments());
    savedAt = performance.now();
    onProgress?.({ type: 'saved', phase: run.phase, step: run.trainer.stepsDone });
  }

  async function afterProgress(progress: RunProgress): Promise<void> {
    if (progress.type !== 'step') return onProgress?.(progress);
    const { type, phase, steps, ...record } = progress;
    folder.record(phase, record);
    onProgress?.(progress);
    const { checkpointEvery, checkpointSeconds } = config;
    const late = checkpointSeconds > 0 && performance.now() - savedAt > 1000 * checkpointSeconds;
    const last = phase === 'main' && record.step === steps;
    if (late || last || record.step % checkpointEvery === 0) await save();
    service?.goOn();
  }

  /** The calibration goes into the model files alone, since it would not hold for a run that goes on. */
  async function finish(): Promise<Evaluation> {
    const trained = structuredClone(current());
    const evaluation = await evaluate(model, plan, hooks);
    if (model.config.template?.calibration) await folder.save(trained, model, moments());
    return evaluation;
  }

  /** The others then serve this rank until it tells them to go on. */
  async function involveRanks(): Promise<void> {
    announce(group, { state: current(), backend: tf.getBackend() });
    await service?.handOut(run.trainer.stepsDone, stored);
  }

  try {
    const resumesMain = run.phase === 'main';
    if (resumesMain) await involveRanks();
    if (stored && !service)
      for (const moment of run.trainer.moments) moment.assign(await stored(moment.name, moment.shape).read());
    // An open file cannot be replaced on Windows. Only a table that waits to be dealt out still needs it.
    if (resumesMain || group.size === 1) checkpoint?.close();
    await folder.begin(current(), model, moments(), dataset.examples?.());
    if (await run.prepare()) {
      if (!resumesMain) await involveRanks();
      service?.goOn();
      if (await run.train()) {
        const evaluation = await finish().finally(() => service?.goOn());
        const repeat = timeLimit && plan.weights !== 'saved' && { repeatWith: overridesToRepeat(settings) };
        return {
          ...evaluation,
          steps: config.steps,
          ...repeat,
          warnings: [...plan.warnings(), ...evaluation.warnings],
        };
      }
    }
    await save();
    service?.goOn();
    throw new TrainingStopped();
  } catch (error) {
    if (!(error instanceof DivergenceError)) throw error;
    throw new DivergenceError(`${error.message} ${adviceOnDivergence(folder, run.phase, config)}`);
  } finally {
    run.dispose();
    model.dispose();
    cache?.close();
    checkpoint?.close();
  }
}
