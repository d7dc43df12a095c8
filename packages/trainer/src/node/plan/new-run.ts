// The state that a new run starts in.
import { isDeepStrictEqual } from 'node:util';
import type { Template } from '@entropy-moe/blt-model';
import { readModelConfig } from '@entropy-moe/blt-model/node';
import { flattenSettings, type Overrides } from '@entropy-moe/core';
import { checkEnoughText } from '../../batches/batches.js';
import { arithmeticOf } from '../../optimize/precision.js';
import { fitSettings } from '../../plan/fit.js';
import { chooseRung } from '../../plan/ladder.js';
import { chooseForInit } from '../../run/init.js';
import { chooseSettings } from '../../settings/settings.js';
import type { Corpora } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';
import type { PlanOptions } from '../options.js';
import { fingerprint } from './fingerprint.js';
import { checkMemory } from './memory.js';

/** Settings are checked before the data is read, which may take minutes. This then completes them. */
export type Start = (corpora: Corpora) => Promise<RunState>;

/** A model that goes on from another still knows the kinds of turn that that one has learnt. */
const joinTemplates = (own: Template, known = own): Template => ({
  ...own,
  history: own.history || known.history,
  system: own.system || known.system,
});

export async function startNew(options: PlanOptions, processes: number): Promise<Start> {
  const began = performance.now();
  const { init } = options;
  const [given, chosen] =
    init === undefined ? [options, chooseSettings(options)] : chooseForInit(options, await readModelConfig(init), init);
  checkMemory(chosen, processes);
  return async (corpora) => {
    const split = corpora.split(chosen);
    const text = split.training;
    const circumstances = { text, heldOut: split.heldOut, began, processes, fresh: init === undefined };
    const { choices, ...rung } = await chooseRung({ choices: given, settings: chosen }, circumstances, (some) =>
      checkMemory(some, processes),
    );
    const settings = fitSettings(rung.settings, choices, { ...circumstances, timelyBytes: rung.timelyBytes });
    checkEnoughText(text, settings.training);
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

/** What to give in place of `minutes` for a new run with this preset and these settings: the steps, and all that would not follow from them. */
export async function overridesToRepeat(
  { preset, settings, processes }: RunState,
  options: PlanOptions,
  corpora: Corpora,
): Promise<Overrides> {
  const wanted = flattenSettings({ ...settings.model, ...settings.training });
  const fixed: Overrides = { steps: wanted.steps };
  for (;;) {
    const overrides = { ...flattenSettings(options.overrides ?? {}), ...fixed };
    const start = await startNew({ ...options, preset, minutes: undefined, overrides }, processes);
    const { model, training } = (await start(corpora)).settings;
    const got = flattenSettings({ ...model, ...training });
    // The rows and windows follow from the drill, so it comes first.
    const key = ['copySteps', ...Object.keys(wanted)].find(
      (name) => !(name in fixed) && !isDeepStrictEqual(got[name], wanted[name]),
    );
    if (key === undefined) return fixed;
    fixed[key] = wanted[key];
  }
}
