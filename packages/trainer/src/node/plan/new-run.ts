// The state that a new run starts in.
import { readModelConfig } from '@entropy-moe/blt-model/node';
import type { Dataset } from '../../data/dataset.js';
import { arithmeticOf } from '../../optimize/precision.js';
import { checkMemory } from '../../plan/memory.js';
import { startingPoint } from '../../plan/starting-point.js';
import { chooseRun, type RaceOptions } from '../../run/race.js';
import { timeBudgetOf } from '../../run/time-limit.js';
import type { Corpora } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';
import { fingerprint } from './fingerprint.js';
import { memoryLimit } from './machine.js';
import type { PlanOptions } from './options.js';

/** Settings are checked before the data is read, which may take minutes. This then completes them. */
export type Start = (
  corpora: Corpora,
) => Promise<{ state: RunState; dataset: Dataset; notes?: string[]; warnings?: string[] }>;

export async function startNew(options: PlanOptions, processes: number, race: RaceOptions): Promise<Start> {
  const began = performance.now();
  const init =
    options.init === undefined ? undefined : { config: await readModelConfig(options.init), name: options.init };
  const machine = { processes, memory: memoryLimit() };
  const given = startingPoint(options, init).settings;
  checkMemory(given, processes, machine.memory);
  return async (corpora) => {
    const input = { choices: options, init, data: corpora.dataset(given), machine };
    const { preset, settings, data: dataset, notes, warnings } = await chooseRun(input, began, race);
    // A race that was stopped has settled nothing, and its guess must not be saved.
    race.signal?.throwIfAborted();
    const state: RunState = {
      preset,
      settings,
      model: settings.model,
      processes,
      arithmetic: arithmeticOf(settings.training.precision),
      data: corpora.data.facts,
      val: corpora.val?.facts ?? null,
      init: init ? fingerprint(init.name) : null,
      phase: 'entropy',
      stepsDone: 0,
      rewarming: null,
      logBytes: { entropy: 0, main: 0 },
      tensorboard: options.tensorboard ?? false,
      timeBudget: timeBudgetOf(options.minutes, settings.training),
    };
    return { state, dataset, notes, warnings };
  };
}
