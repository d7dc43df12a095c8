// A run on disk, from its starting state to its result. Under a launcher, this is rank 0.
import { countParameters } from '@entropy-moe/blt-model';
import type { LazyTensor } from '@entropy-moe/blt-model/node';
import { tf } from '@entropy-moe/tensor';
import { ExampleStream } from '../../data/pairs/examples.js';
import type { ProcessGroup } from '../../optimize/group.js';
import { DivergenceError } from '../../optimize/trainer.js';
import { Run, type RunProgress } from '../../run/run.js';
import { Pace } from '../../run/time-limit.js';
import { ShardService } from '../../shards/service.js';
import { ShardedUpdater } from '../../shards/sharded-updater.js';
import { EntropyCache } from '../corpus/entropy-cache.js';
import { openCheckpoint, type RunState, storedIn } from '../folder/checkpoint.js';
import type { RunFolder } from '../folder/run-folder.js';
import { TrainingStopped, type TrainProgress } from '../options.js';
import type { Plan } from '../plan/plan.js';
import { announce } from './follow.js';
import { type Hooks, type Outcome, outcomeOf } from './outcome.js';
import { startingModel } from './starting-model.js';

function startEvent({ state, weights, text, heldOut, notes, warnings }: Plan): TrainProgress {
  const { preset, settings, data, val, processes, allowance } = state;
  const isTask = text instanceof ExampleStream && heldOut instanceof ExampleStream;
  return {
    type: 'start',
    ...{ preset, settings, data, val, processes, notes, warnings },
    parameters: countParameters(state.model),
    trainingIds: text.length,
    resumedAt: weights === 'saved' ? { phase: state.phase, step: state.stepsDone } : null,
    ...(isTask && { examples: { training: text.count, heldOut: heldOut.count } }),
    ...(allowance && { seconds: allowance.seconds }),
  };
}

/** `began` is when the call began, from which a time limit counts. */
export async function lead(
  plan: Plan,
  folder: RunFolder,
  hooks: Hooks & { group: ProcessGroup; began: number },
): Promise<Outcome> {
  const { state, text, heldOut } = plan;
  const { group, began, signal, onProgress } = hooks;
  const { settings, data, allowance } = state;
  const config = settings.training;
  const pace = allowance ? new Pace(allowance, began, { config, heldOut }) : undefined;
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
    cache = await EntropyCache.open(data.digest, text, model.entropyModel);
    return cache;
  };
  const run = new Run(
    { model, config, text, heldOut, openStore, group, makeUpdater, signal, pace, onProgress: afterProgress },
    state,
  );
  const moments = (): LazyTensor[] => service?.allMoments() ?? run.trainer.moments;
  const current = (): RunState => ({
    ...state,
    model: model.config,
    phase: run.phase,
    stepsDone: run.trainer.stepsDone,
    allowance: run.phase === 'main' && run.trainer.stepsDone === config.steps ? null : (pace?.left ?? null),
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
    await folder.begin(current(), model, moments());
    if (await run.prepare()) {
      if (!resumesMain) await involveRanks();
      service?.goOn();
      if (await run.train()) {
        const outcome = await outcomeOf(model, plan, hooks).finally(() => service?.goOn());
        const { warnings, ...repeat } = pace ? await plan.review() : { warnings: plan.warnings };
        return { ...outcome, ...repeat, warnings: [...warnings, ...outcome.warnings] };
      }
    }
    await save();
    service?.goOn();
    throw new TrainingStopped();
  } catch (error) {
    if (!(error instanceof DivergenceError)) throw error;
    const remedy = `Start again with --overwrite, or go on from it with --init ${folder.path} and another --out.`;
    throw new DivergenceError(`${error.message} ${folder.describeSaved()} ${remedy}`);
  } finally {
    run.dispose();
    model.dispose();
    cache?.close();
    checkpoint?.close();
  }
}
