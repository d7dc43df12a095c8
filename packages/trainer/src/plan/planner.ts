// Settles all that the user left open about a new run. It reads no clock, file or backend: all it knows is its input.
import { InputError, type Overrides } from '@entropy-moe/core';
import type { Precision } from '@entropy-moe/tensor';
import { bytesPerStep, type TrainingConfig } from '../settings/config.js';
import { clamp } from '../settings/numbers.js';
import { LADDER, type Recipe, recipeOf } from '../settings/recipes.js';
import { type Choices, overridesOf, type Settings } from '../settings/settings.js';
import type { DataFacts } from './data-facts.js';
import { Draft, routerIsOpen } from './draft.js';
import { checkMemory, type MemoryLimit } from './memory.js';
import { type InitialModel, startingPoint } from './starting-point.js';

export interface Machine {
  processes: number;
  /** What `auto` stands for. */
  precision: Precision;
  /** Without it, no run is refused for its size. */
  memory?: MemoryLimit;
}

/** What is known of a run with a time limit. */
export interface Timing {
  secondsLeft: number;
  /** By preset: the speed of one process, as measured with the settings of that preset's plan. */
  bytesPerSecond: Record<string, number>;
}

export interface PlanInput {
  choices: Choices;
  /** The model to go on from. */
  init?: InitialModel;
  data: DataFacts;
  machine: Machine;
  timing?: Timing;
}

export interface TrainingPlan {
  preset: string;
  /** Under a time limit, `steps` is the most that the data allows, and `expectedSteps` what the speed will. */
  settings: Settings;
  /** The plan depends on a speed that `timing` lacks. Measure it with these settings, and plan again. */
  needsSpeed: boolean;
  /** Sentences on a choice that the user may not expect. */
  notes: string[];
}

/** A plan, with the bytes that there is time to train on. */
type Candidate = TrainingPlan & { affordableBytes: number };

/** What a size needs in order to beat the one below, as shares of the bytes that its recipe reads. */
const NEEDS = { data: 0.11, time: 0.45 };
/** No larger size has been run (docs/study.md), so none is chosen unasked. */
const TIMED_SIZES = LADDER.slice(0, 4);
/** At these sizes, no router has beaten a dense model at equal time (docs/study.md). */
const DENSE_PRESETS = ['tiny', ...TIMED_SIZES.map(({ model }) => model)];
/** Roughly the share of the time left that does not go to the entropy model, validation and saving. */
const TRAINING_SHARE = 0.95;
/** The most of a run that a warm-up may take. */
const WARM_UP_SHARE = 0.2;

function shortenWarmUps(draft: Draft, steps: number): void {
  const { warmupSteps, entropyTraining: entropy } = draft.settings.training;
  draft.suggest({
    warmupSteps: Math.min(warmupSteps, Math.floor(WARM_UP_SHARE * steps)),
    'entropyTraining.warmupSteps': Math.min(entropy.warmupSteps, Math.floor(WARM_UP_SHARE * entropy.steps)),
  });
}

/** Returns the notes on its choice. */
function suggestRouterForTime(draft: Draft, preset: string): string[] {
  if (!DENSE_PRESETS.includes(preset) || !routerIsOpen(draft) || draft.settings.model.moe.router === 'dense') return [];
  draft.suggest({ 'moe.router': 'dense' });
  return ['router: dense, since experts gain nothing at this size in the same time; --router entropy adds them'];
}

/** Undefined until the preset's speed has been measured. */
function affordableBytesOf(preset: string, config: TrainingConfig, input: PlanInput): number | undefined {
  const { data, machine, timing } = input;
  const speed = timing?.bytesPerSecond[preset];
  if (!timing || speed === undefined) return undefined;
  const inTime = TRAINING_SHARE * timing.secondsLeft * speed;
  return machine.processes * Math.max(0, inTime - data.evaluationCost(config.precision ?? 'float32'));
}

function planPreset(given: Choices, input: PlanInput): Candidate {
  const { init, data, machine } = input;
  const { choices, settings } = startingPoint(given, init);
  const { preset = 'tiny' } = choices;
  const timed = choices.minutes !== undefined;
  const run = { recipe: recipeOf(preset), processes: machine.processes, fromScratch: !init };
  // Nothing can follow from no data.
  if (data.training.length === 0) data.check(settings);

  const draft = new Draft(settings, overridesOf(choices));
  draft.suggest({ precision: machine.precision });
  data.applyDefaults(draft, { ...run, timed });
  const notes = timed && !init ? suggestRouterForTime(draft, preset) : [];

  const { training } = draft.settings;
  const measured = affordableBytesOf(preset, training, input);
  const affordableBytes = measured ?? Number.POSITIVE_INFINITY;
  const affordableSteps = Math.floor(affordableBytes / bytesPerStep(training, machine.processes));
  if (timed) draft.suggest({ expectedSteps: clamp(affordableSteps, 1, training.steps) });
  const steps = draft.settings.training.expectedSteps ?? training.steps;
  data.applyLengthDefaults(draft, { ...run, steps });
  shortenWarmUps(draft, steps);

  data.check(draft.settings);
  if (machine.memory) checkMemory(draft.settings, machine.processes, machine.memory, data.longestSequence);
  // The paper's recipe has nothing that follows from its length, and its model takes minutes to time.
  const needsSpeed = timed && measured === undefined && run.recipe.training.warmupSteps > 0;
  return { preset, settings: draft.settings, needsSpeed, notes, affordableBytes };
}

/** Undefined if the size does not go with the user's other settings, or does not fit in memory. */
function planSize({ model: preset }: Recipe, input: PlanInput): Candidate | undefined {
  try {
    return planPreset({ ...input.choices, preset }, input);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Size 1, or under a time limit the largest size that the data and the time can feed. */
function climbLadder(input: PlanInput): Candidate | undefined {
  let best: Candidate | undefined;
  for (const recipe of input.choices.minutes ? TIMED_SIZES : LADDER.slice(0, 1)) {
    const bytes = recipe.training.steps * bytesPerStep(recipe.training);
    const hasTime = ({ affordableBytes }: Candidate): boolean => affordableBytes >= NEEDS.time * bytes;
    // A larger size is slower, so it need not be measured if the last one was too slow for it.
    if (best && !(input.data.training.length >= NEEDS.data * bytes && hasTime(best))) break;
    const candidate = planSize(recipe, input);
    if (candidate?.needsSpeed) return candidate;
    if (best && candidate && !hasTime(candidate)) break;
    best = candidate ?? best;
  }
  return best;
}

/** The preset and all settings of a new run. What the user chose stays as it is. Throws an `InputError` if no run can work. */
export function planTraining(input: PlanInput): TrainingPlan {
  const { choices, init, data } = input;
  const isOpen = !init && choices.preset === undefined;
  const sized = isOpen && data.suitsLadder(overridesOf(choices).steps as number | undefined) && climbLadder(input);
  const { preset, settings, needsSpeed, notes } = sized || planPreset(choices, input);
  return { preset, settings, needsSpeed, notes };
}

/** What to give in place of `minutes`, with the same preset and other choices, for the run that ended with these settings. */
export function overridesToRepeat({ model, training: { steps, expectedSteps } }: Settings): Overrides {
  // A task, which has a template, is dense without a time limit too.
  const isDenseOnText = model.moe.router === 'dense' && !model.template;
  return { ...(isDenseOnText && { 'moe.router': 'dense' }), steps, expectedSteps };
}
