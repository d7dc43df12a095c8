// From what the user asks for to the state that a run starts in. Every refusal happens here, before any training.
import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Template } from '@entropy-moe/blt-model';
import { readModelConfig } from '@entropy-moe/blt-model/node';
import { flattenSettings, InputError, type Overrides } from '@entropy-moe/core';
import { demandEnoughText } from '../batches.js';
import { fitSettings } from '../fit.js';
import { chooseForInit } from '../init.js';
import { arithmeticOf, canComputeIn } from '../precision.js';
import { rewarmingFor } from '../schedule.js';
import { type Choices, chooseSettings, overridesOf, type Settings, withOverrides } from '../settings.js';
import type { RunState } from './checkpoint.js';
import type { CorpusFacts } from './corpus.js';
import { fingerprint } from './fingerprint.js';
import { demandMemory } from './memory.js';
import { type Corpora, type DataOptions, listOf } from './split.js';

export interface PlanOptions extends Choices, DataOptions {
  /** The training folder. */
  out: string;
  /**
   * A model to go on from. It keeps its shape, entropy model and threshold, and `preset` chooses only the recipe.
   * A dense model is upcycled if `router` is a sparse one.
   */
  init?: string;
  /** Also write the metrics for TensorBoard. */
  tensorboard?: boolean;
}

/** Settings are checked before the data is read, which may take minutes. A plan then completes them. */
export type Plan = (corpora: Corpora) => RunState;

/** Settings that leave the weights as they would have been. */
const FREE = ['validateEvery', 'validationBytes', 'checkpointEvery', 'checkpointSeconds'];

/** Refuses a training folder that would change the run's own inputs. */
export function demandSeparateFolder({ out, data, val, init }: PlanOptions): void {
  if (init !== undefined && relative(init, out) === '') {
    throw new InputError(`--out would replace the --init model ${init}. Choose another folder, or use --resume.`);
  }
  for (const source of [...listOf(data), ...listOf(val)]) {
    const isFolder = statSync(source, { throwIfNoEntry: false })?.isDirectory();
    // Readers pass over hidden folders, and a path that leads outside starts with dots too.
    if (
      !isFolder ||
      relative(source, out)
        .split(sep)
        .some((name) => name.startsWith('.'))
    )
      continue;
    throw new InputError(`${out} lies inside ${source}, so its files would be read as data. Choose another --out.`);
  }
}

/** A model that goes on from another still knows the kinds of turn that that one has learnt. */
const joinTemplates = (own: Template, known = own): Template => ({
  ...own,
  history: own.history || known.history,
  system: own.system || known.system,
});

export async function planNewRun(options: PlanOptions, processes: number): Promise<Plan> {
  const { init } = options;
  const [choices, chosen] =
    init === undefined ? [options, chooseSettings(options)] : chooseForInit(options, await readModelConfig(init), init);
  demandMemory(chosen);
  return (corpora) => {
    const split = corpora.split(chosen);
    const text = split.training;
    const settings = fitSettings(chosen, choices, { text, processes, fresh: init === undefined });
    demandEnoughText(text, settings.training);
    const { template: known, ...shape } = settings.model;
    settings.model = 'template' in split ? { ...shape, template: joinTemplates(split.template, known) } : shape;
    const { minutes } = choices;
    return {
      preset: choices.preset ?? 'tiny',
      settings,
      model: settings.model,
      processes,
      arithmetic: arithmeticOf(settings.training.precision),
      data: corpora.data.facts,
      val: corpora.val?.facts ?? null,
      init: init === undefined ? null : fingerprint(init),
      phase: 'entropy',
      stepsDone: 0,
      rewarming: null,
      logBytes: { entropy: 0, main: 0 },
      tensorboard: options.tensorboard ?? false,
      allowance: minutes ? { seconds: 60 * minutes, mostSteps: settings.training.steps } : null,
    };
  };
}

/** What to give in place of `minutes` for a new run with these settings: the steps, and all that would not follow from them. */
export async function overridesToRepeat(
  { settings, processes }: RunState,
  options: PlanOptions,
  corpora: Corpora,
): Promise<Overrides> {
  const wanted = flattenSettings({ ...settings.model, ...settings.training });
  const fixed: Overrides = { steps: wanted.steps };
  for (;;) {
    const overrides = { ...flattenSettings(options.overrides ?? {}), ...fixed };
    const { model, training } = (await planNewRun({ ...options, minutes: undefined, overrides }, processes))(
      corpora,
    ).settings;
    const got = flattenSettings({ ...model, ...training });
    const key = Object.keys(wanted).find((name) => !(name in fixed) && !isDeepStrictEqual(got[name], wanted[name]));
    if (key === undefined) return fixed;
    fixed[key] = wanted[key];
  }
}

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
    .map((key) => [key, JSON.stringify(before[key]), JSON.stringify(after[key])])
    .filter(([, was, is]) => was !== is)
    .map(([key, was, is]) => `${key} was ${was} and is now ${is}`);
  const [old, now] = [saved.settings.training, settings.training];
  if (now.steps < old.steps) changes.push(`steps was ${old.steps} and is now ${now.steps}, but it can only be raised`);
  if (old.accumulation * saved.processes !== now.accumulation * processes) {
    changes.push(
      `accumulation x processes was ${old.accumulation} x ${saved.processes} and is now ${now.accumulation} x ${processes}`,
    );
  }
  const { preset = saved.preset, init } = options;
  if (preset !== saved.preset) changes.push(`the preset was ${saved.preset} and is now ${preset}`);
  // A run outlives the model that it started from.
  const comparable = init !== undefined && (saved.init === null || statSync(init, { throwIfNoEntry: false }));
  if (comparable && fingerprint(init) !== saved.init) changes.push(`it did not start from the --init model ${init}`);
  return changes;
}

function changedText(name: string, was: CorpusFacts | null, is: CorpusFacts | null): string[] {
  if (was?.digest === is?.digest) return [];
  const describe = (facts: CorpusFacts | null): string =>
    facts ? `${facts.bytes} bytes in ${facts.documents} document${facts.documents === 1 ? '' : 's'}` : 'not given';
  const same = describe(was) === describe(is);
  return [`${name} has changed: it was ${describe(was)} and is now ${same ? 'other text of that size' : describe(is)}`];
}

/** Whatever the user leaves out stays as the run had it. */
export function planResumedRun(saved: RunState, options: PlanOptions, processes: number): Plan {
  const forced = canComputeIn(saved.settings.training.precision) ? {} : { precision: 'float32' };
  const settings = withOverrides(saved.settings, { ...forced, ...overridesOf(options) });
  refuseChanges(options.out, changedSettings(saved, settings, options, processes));
  demandMemory(settings);
  const { steps } = settings.training;
  const extended = saved.phase === 'main' && steps > saved.settings.training.steps;
  const rewarming = extended
    ? rewarmingFor(saved.stepsDone, saved.settings.training, saved.rewarming, steps)
    : saved.rewarming;
  return ({ data, val }) => {
    refuseChanges(options.out, [
      ...changedText('the data', saved.data, data.facts),
      ...changedText('the --val data', saved.val, val?.facts ?? null),
    ]);
    return {
      ...saved,
      settings,
      processes,
      arithmetic: arithmeticOf(settings.training.precision),
      rewarming,
      allowance: 'steps' in overridesOf(options) ? null : saved.allowance,
      tensorboard: saved.tensorboard || (options.tensorboard ?? false),
    };
  };
}
