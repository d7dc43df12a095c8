// Where the examples do not settle their template, a short run with each candidate does.
import { BltModel } from '@entropy-moe/blt-model';
import type { Dataset, TrialScore } from '../data/dataset.js';
import type { Machine, PlanInput, TrainingPlan } from '../plan/planner.js';
import { counted, percent } from '../settings/numbers.js';
import { withOverrides } from '../settings/settings.js';
import { planOnBackend } from './measure.js';
import { Run } from './run.js';

/** A racer gets this share of its plan's steps, within bounds. Fewer would say nothing of how the whole run ends. */
const RACE = { share: 0.4, timedShare: 0.1, mostSteps: 600, leastSteps: 100, entropySteps: 30 };

export interface RaceOptions {
  /** Take the likeliest candidate without training any. */
  skipRace?: boolean;
  /** Once it aborts, the race ends and the likeliest candidate is taken. */
  signal?: AbortSignal;
  onRace?(progress: { template: string; step: number; steps: number }): void;
}

export interface ChosenRun extends TrainingPlan {
  data: Dataset;
  /** Sentences on what the choice may cost. */
  warnings: string[];
}

type Input = Pick<PlanInput, 'choices' | 'init'> & { data: Dataset; machine: Omit<Machine, 'precision'> };

/** Undefined if it was stopped. */
async function trial(
  data: Dataset,
  plan: TrainingPlan,
  steps: number,
  { signal, onRace }: RaceOptions,
): Promise<TrialScore | undefined> {
  const { warmupSteps, entropyTraining } = plan.settings.training;
  const { model: shape, training: config } = withOverrides(plan.settings, {
    steps,
    warmupSteps: Math.min(warmupSteps, Math.floor(steps / 5)),
    'entropyTraining.steps': Math.min(entropyTraining.steps, RACE.entropySteps),
    validateEvery: 0,
  });
  const model = BltModel.create(shape, config.seed, config.initScales);
  const run = new Run({
    ...{ model, config, data, signal },
    openStore: () => new Map(),
    onProgress(progress) {
      if (progress.type === 'step' && progress.phase === 'main')
        onRace?.({ template: String(data.template), step: progress.step, steps });
    },
  });
  try {
    return (await run.prepare()) && (await run.train()) ? await data.trial?.(model) : undefined;
  } finally {
    run.dispose();
    model.dispose();
  }
}

/** The winner, with a clause on the result. Undefined if there is no time for a race. */
async function race(
  candidates: Dataset[],
  plan: (data: Dataset) => Promise<TrainingPlan>,
  options: RaceOptions,
): Promise<[Dataset, string] | undefined> {
  const plans: TrainingPlan[] = [];
  for (const data of candidates) plans.push(await plan(data));
  const affordable = plans.map(({ settings: { training } }) =>
    training.expectedSteps ? RACE.timedShare * training.expectedSteps : RACE.share * training.steps,
  );
  const steps = Math.min(RACE.mostSteps, Math.floor(Math.max(...affordable)));
  if (steps < RACE.leastSteps) return undefined;
  const results: (TrialScore & { data: Dataset })[] = [];
  for (const [i, data] of candidates.entries()) {
    const score = await trial(data, plans[i], steps, options);
    if (!score) return undefined;
    results.push({ ...score, data });
  }
  results.sort((a, b) => b.exactMatch - a.exactMatch || a.characterErrorRate - b.characterErrorRate);
  const scores = results.map(
    ({ data, exactMatch, characterErrorRate }) =>
      `${data.template} got ${percent(exactMatch)} right, with ${percent(characterErrorRate)} of the characters wrong`,
  );
  return [
    results[0].data,
    `after a race of ${counted(steps, 'step')} each, on ${counted(results[0].completions, 'held-out example')}, ${scores.join('; ')}`,
  ];
}

/** Chooses the form in which a new run learns its data, and plans that run on the active backend. */
export async function chooseRun(input: Input, began: number, options: RaceOptions = {}): Promise<ChosenRun> {
  const { choices, init } = input;
  const { candidates, reason, warnings } = input.data.candidates(choices.template ?? 'auto', init?.config);
  const plan = (data: Dataset): Promise<TrainingPlan> => planOnBackend({ ...input, data }, began);
  // A model that the run goes on from, or one of a named preset, may be too large to train twice.
  const isOpen = candidates.length > 1 && !init && (choices.preset ?? 'tiny') === 'tiny';
  const raced = isOpen && !options.skipRace ? await race(candidates, plan, options) : undefined;
  const [data, outcome] = raced ?? [
    candidates[0],
    candidates.length > 1 &&
      `${candidates
        .slice(1)
        .map(({ template }) => template)
        .join(' or ')} might also do, but no race was run`,
  ];
  const notes = reason ? [`template: ${data.template}, since ${[reason, outcome].filter(Boolean).join('; ')}`] : [];
  const planned = await plan(data);
  return { ...planned, data, notes: [...notes, ...planned.notes], warnings };
}
