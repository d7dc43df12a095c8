// The state that a saved run goes on from, and what may have changed since.
import { statSync } from 'node:fs';
import { templateName } from '@entropy-moe/blt-model';
import { flattenSettings, InputError } from '@entropy-moe/core';
import { arithmeticOf, canComputeIn } from '../../optimize/precision.js';
import { rewarmingFor } from '../../optimize/schedule.js';
import { checkMemory } from '../../plan/memory.js';
import { overridesOf, type Settings, withOverrides } from '../../settings/settings.js';
import type { RunState } from '../folder/checkpoint.js';
import { changeOfData, changeOfValue } from './changes.js';
import { fingerprint } from './fingerprint.js';
import { memoryLimit } from './machine.js';
import type { Start } from './new-run.js';
import type { PlanOptions } from './options.js';

/** Settings that leave the weights as they would have been. */
const FREE = ['validateEvery', 'validationBytes', 'checkpointEvery', 'checkpointSeconds', 'recompute'];

function refuseChanges(out: string, changes: string[]): void {
  if (changes.length === 0) return;
  const remedy = `Undo that, or start a new run from its weights with --init ${out} and another --out.`;
  throw new InputError(`Cannot resume ${out}: ${changes.join('; ')}. ${remedy}`);
}

function changedSettings(saved: RunState, settings: Settings, options: PlanOptions, processes: number): string[] {
  const [before, after] = [saved.settings, settings].map(({ model, training }) =>
    flattenSettings({ ...model, ...training }),
  );
  const changes = Object.keys(before)
    .filter((key) => ![...FREE, 'steps', 'accumulation', 'precision'].includes(key))
    .flatMap((key) => changeOfValue(key, before[key], after[key]));
  const [old, now] = [saved.settings.training, settings.training];
  if (now.steps < old.steps) changes.push(`steps was ${old.steps} and is now ${now.steps}, but it can only be raised`);
  if (old.accumulation * saved.processes !== now.accumulation * processes) {
    changes.push(
      `accumulation x processes was ${old.accumulation} x ${saved.processes} and is now ${now.accumulation} x ${processes}`,
    );
  }
  const { preset = saved.preset, init } = options;
  if (preset !== saved.preset) changes.push(`the preset was ${saved.preset} and is now ${preset}`);
  const { template = 'auto' } = options;
  const had = saved.model.template && templateName(saved.model.template);
  if (template !== 'auto' && template !== had) changes.push(`the template was ${had ?? 'none'} and is now ${template}`);
  // A run outlives the model that it started from.
  const comparable = init !== undefined && (saved.init === null || statSync(init, { throwIfNoEntry: false }));
  if (comparable && fingerprint(init) !== saved.init) changes.push(`it did not start from the --init model ${init}`);
  return changes;
}

/** Whatever the user leaves out stays as the run had it. */
export function startResumed(saved: RunState, options: PlanOptions, processes: number): Start {
  const forced = canComputeIn(saved.settings.training.precision) ? {} : { precision: 'float32' };
  // On another number of ranks, the same micro-batches are dealt out anew.
  const accumulation = Math.ceil((saved.settings.training.accumulation * saved.processes) / processes);
  const settings = withOverrides(saved.settings, { ...forced, accumulation, ...overridesOf(options) });
  refuseChanges(options.out, changedSettings(saved, settings, options, processes));
  checkMemory(settings, processes, memoryLimit());
  const { steps } = settings.training;
  const extended = saved.phase === 'main' && steps > saved.settings.training.steps;
  const rewarming = extended
    ? rewarmingFor(saved.stepsDone, saved.settings.training, saved.rewarming, steps)
    : saved.rewarming;
  return async (corpora) => {
    const { data, val } = corpora;
    refuseChanges(options.out, changeOfData(saved, { data: data.facts, val: val?.facts ?? null }));
    const state = {
      ...saved,
      settings,
      processes,
      arithmetic: arithmeticOf(settings.training.precision),
      rewarming,
      timeBudget: 'steps' in overridesOf(options) ? null : saved.timeBudget,
      tensorboard: saved.tensorboard || (options.tensorboard ?? false),
    };
    return { state, dataset: corpora.dataset(settings) };
  };
}
