// A run on disk, from its starting state to its result. Under a launcher, this is rank 0.
import { BltModel, countParameters } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import type { Parameter } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor';
import type { ProcessGroup } from '../group.js';
import { copyInitial } from '../init.js';
import { Pace } from '../pace.js';
import { precisionNotes } from '../precision.js';
import { Run, type RunProgress } from '../run.js';
import { DivergenceError } from '../trainer.js';
import { adviceOn } from './advice.js';
import { type RunState, restore } from './checkpoint.js';
import { EntropyCache } from './entropy-cache.js';
import { announce, shareValues } from './follow.js';
import { TrainingStopped, type TrainOptions } from './options.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { overridesToRepeat } from './plan.js';
import type { RunFolder } from './run-folder.js';
import type { Corpora } from './split.js';

async function startingModel(state: RunState, folder: RunFolder, { init }: TrainOptions): Promise<BltModel> {
  const { seed, initScales } = state.settings.training;
  if (folder.saved) return new BltModel(state.model);
  if (init === undefined) return BltModel.create(state.model, seed, initScales);
  return copyInitial(await loadModel(init, { inMemory: true }), state.model, { seed, consume: true });
}

export async function lead(
  state: RunState,
  folder: RunFolder,
  corpora: Corpora,
  options: TrainOptions,
  group: ProcessGroup,
  began: number,
): Promise<Outcome> {
  const { signal, onProgress } = options;
  const { settings, data, val, processes, allowance } = state;
  const config = settings.training;
  const split = corpora.split(settings);
  const { training: text, heldOut } = split;
  const advice = await adviceOn(state, corpora, signal);
  advice.notes.push(...precisionNotes(config.precision, folder.saved?.arithmetic));
  const resumedAt = folder.saved ? { phase: state.phase, step: state.stepsDone } : null;
  const parameters = countParameters(state.model);
  const trainingIds = text.length;
  const pace = allowance ? new Pace(allowance, began, { config, heldOut }) : undefined;
  if (options.minutes && resumedAt)
    advice.notes.push('A resumed run keeps its own plan, so --minutes changes nothing.');
  const extras = {
    ...('template' in split && { examples: { training: split.training.count, heldOut: split.heldOut.count } }),
    ...(allowance && { seconds: allowance.seconds }),
  };
  onProgress?.({
    type: 'start',
    settings,
    parameters,
    data,
    val,
    trainingIds,
    processes,
    resumedAt,
    ...extras,
    ...advice,
  });

  const model = await startingModel(state, folder, options);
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
    if (resumedAt) await restore(folder.path, tensors());
    await folder.begin(current(), model, run.trainer.moments);
    if (await run.prepare()) {
      announce(group, { state: current(), backend: tf.getBackend() });
      await shareValues(group, tensors());
      if (await run.train()) {
        const outcome = await outcomeOf(model, state, corpora, options);
        // The steps that the time allowed may deserve a warning that the plan did not.
        const { warnings } = pace ? await adviceOn(state, corpora) : advice;
        const repeat = pace && !resumedAt && { repeatWith: await overridesToRepeat(state, options, corpora) };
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
