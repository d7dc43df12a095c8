// A run on disk, from its starting state to its result. Under a launcher, this is rank 0.
import { BltModel, countParameters } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import type { Parameter } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor';
import { ExampleStream } from '../examples.js';
import type { ProcessGroup } from '../group.js';
import { copyInitial } from '../init.js';
import { Pace } from '../pace.js';
import { Run, type RunProgress } from '../run.js';
import { DivergenceError } from '../trainer.js';
import { EntropyCache } from './corpus/entropy-cache.js';
import { type RunState, restore } from './folder/checkpoint.js';
import type { RunFolder } from './folder/run-folder.js';
import { TrainingStopped, type TrainProgress } from './options.js';
import { type Hooks, type Outcome, outcomeOf } from './outcome.js';
import type { Plan } from './plan/plan.js';
import { announce, shareValues } from './ranks/follow.js';

async function startingModel({ state, weights }: Plan): Promise<BltModel> {
  const { seed, initScales } = state.settings.training;
  if (weights === 'saved') return new BltModel(state.model);
  if (weights === 'random') return BltModel.create(state.model, seed, initScales);
  return copyInitial(await loadModel(weights.init, { inMemory: true }), state.model, { seed, consume: true });
}

function startEvent({ state, weights, text, heldOut, notes, warnings }: Plan): TrainProgress {
  const { settings, data, val, processes, allowance } = state;
  const isTask = text instanceof ExampleStream && heldOut instanceof ExampleStream;
  return {
    type: 'start',
    ...{ settings, data, val, processes, notes, warnings },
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

  const model = await startingModel(plan);
  let cache: EntropyCache | undefined;
  const openStore = async (): Promise<EntropyCache> => {
    cache = await EntropyCache.open(data.digest, text, model.entropyModel);
    return cache;
  };
  const run = new Run(
    { model, config, text, heldOut, openStore, group, signal, pace, onProgress: afterProgress },
    state,
  );
  const tensors = (): Parameter[] => [...model.parameters.list(), ...run.trainer.moments];
  const current = (): RunState => ({
    ...state,
    model: model.config,
    phase: run.phase,
    stepsDone: run.trainer.stepsDone,
    allowance: run.phase === 'main' && run.trainer.stepsDone === config.steps ? null : (pace?.left ?? null),
  });
  let savedAt = performance.now();

  async function save(): Promise<void> {
    await folder.save(current(), model, run.trainer.moments);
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
  }

  try {
    if (plan.weights === 'saved') await restore(folder.path, tensors());
    await folder.begin(current(), model, run.trainer.moments);
    if (await run.prepare()) {
      announce(group, { state: current(), backend: tf.getBackend() });
      await shareValues(group, tensors());
      if (await run.train()) {
        const outcome = await outcomeOf(model, plan, hooks);
        const { warnings, ...repeat } = pace ? await plan.review() : { warnings: plan.warnings };
        return { ...outcome, ...repeat, warnings: [...warnings, ...outcome.warnings] };
      }
    }
    await save();
    throw new TrainingStopped();
  } catch (error) {
    if (!(error instanceof DivergenceError)) throw error;
    const remedy = `Start again with --overwrite, or go on from it with --init ${folder.path} and another --out.`;
    throw new DivergenceError(`${error.message} ${folder.describeSaved()} ${remedy}`);
  } finally {
    run.dispose();
    model.dispose();
    cache?.close();
  }
}
