// The settings for pairs and chats. A task is learnt over many passes, and mostly by the layers that see single bytes.

import type { RunFacts } from '../../plan/data-facts.js';
import { chose, type Draft, routerIsOpen } from '../../plan/draft.js';
import { bytesPerStep } from '../../settings/config.js';
import { between, clamp, rounded } from '../../settings/numbers.js';
import type { SmallTextRecipe } from '../../settings/recipes.js';
import { limitEntropySteps } from '../entropy-training.js';
import type { ExampleSizes } from '../templates/examples.js';
import { GROWTH } from '../templates/made-up.js';
import type { TaskRecipe } from '../templates/recipes.js';

/** Under `plain`: values for few examples and for many, with the size of the data in ids. In between they are blended. */
const FEW = { size: 20_000, width: 64, batchBytes: 512, passes: 60, weightDecay: 0.8, hashNoise: 1 };
const MANY = { size: 1_000_000, width: 128, batchBytes: 2048, passes: 4, weightDecay: 0.1, hashNoise: 0.3 };
/** Up to so many ids, a wider model or larger hash tables gave no better answers, and this one is under 1 MB in int8. */
const SMALL_TASK = 200_000;
/** A few examples are known by heart at once. The rule behind them comes much later, and only under strong decay. */
const LEAST_STEPS = 1000;
/** Longer examples are mostly prose, which follows no such rule. They get the passes and the noise of a small text. */
const PROSE = { length: 200, leastSteps: 200 };
/** A trained model already knows much about prose, so there it gets a share of the steps, and of the rates. */
const CONTINUED_SHARE = 0.4;
/** With `minutes`, a run may be this many times as long as the default. */
const LONGEST = 10;
const HEAD_SIZE = 32;

/** A model that knows a task gets this share of the rates, and little decay, so that new examples do not wipe out the old. */
const GENTLE = { rateShare: 0.3, weightDecay: 0.05 };
/** Made-up examples pay where this share of the answers is copied from the prompts. They never recur, so little decay is needed. */
const COPYING = { leastShare: 0.1, augmentation: 0.8, weightDecay: 0.1 };
/** The entropy model of a task decides neither patches nor routes by default, so a rough one will do. */
const ROUGH_ENTROPY_STEPS = 100;

/** What a template makes of the examples. */
export interface TaskFacts {
  sizes: ExampleSizes;
  /** Under `aligned` and `labels`. */
  recipe?: TaskRecipe;
  /** Under `plain`: the share of the answers that made-up examples could change. */
  copiedShare?: number;
}

function suggestShape(draft: Draft, { width, decoderLayers, settings }: Omit<TaskRecipe['shape'], 'window'>): void {
  // Whoever sets a width expects the rest of the shape to be the preset's.
  if (!chose(draft, /^(encoder|decoder|global)\.(width|heads|kvHeads)$/)) {
    const stacks = Object.entries({ encoder: 1, decoder: decoderLayers, global: 1 }).flatMap(([name, layers]) =>
      Object.entries({ layers, width, heads: width / HEAD_SIZE, ffnWidth: 2 * width }).map(([key, value]) => [
        `${name}.${key}`,
        value,
      ]),
    );
    draft.suggest(Object.fromEntries(stacks));
  }
  draft.suggest(settings);
}

/** On tasks, experts and patches by entropy cost time and gain nothing. Whoever sets a detail of either wants it. */
function suggestSimpleModel(draft: Draft, rule: 'stride' | 'space'): void {
  if (routerIsOpen(draft)) draft.suggest({ 'moe.router': 'dense' });
  if (chose(draft, /^(patching\.|meanPatchLength)/)) return;
  draft.suggest({ 'patching.rule': rule });
  if (draft.settings.model.moe.router !== 'dense') return;
  draft.suggest({
    'entropyTraining.steps': Math.min(ROUGH_ENTROPY_STEPS, draft.settings.training.entropyTraining.steps),
  });
}

function suggestWindows(draft: Draft, windowFor: (present: number) => number): void {
  for (const name of ['encoder', 'decoder', 'global'] as const) {
    const { window } = draft.settings.model[name];
    if (window !== null) draft.suggest({ [`${name}.window`]: windowFor(window) });
  }
}

const fewnessOf = ({ length }: ExampleSizes): number =>
  clamp(Math.log(MANY.size / length) / Math.log(MANY.size / FEW.size), 0, 1);
const copies = ({ copiedShare = 0 }: TaskFacts): boolean => copiedShare >= COPYING.leastShare;
const isProse = (task: TaskFacts): boolean =>
  !task.recipe && !copies(task) && task.sizes.length / task.sizes.count > PROSE.length;

function plainShape(task: TaskFacts): Omit<TaskRecipe['shape'], 'window'> {
  const { sizes } = task;
  const isSmall = sizes.length < SMALL_TASK && !isProse(task);
  // Copying is learnt by the number of steps, and takes few weights.
  const fewness = isSmall || (copies(task) && sizes.length < 2 * MANY.size) ? 1 : fewnessOf(sizes);
  const width = HEAD_SIZE * Math.round(between(MANY.width, FEW.width, fewness) / HEAD_SIZE);
  return {
    width,
    decoderLayers: 3,
    rule: 'stride',
    settings: { 'hash.sizes': [2, 3, 4], 'hash.vocabulary': isSmall ? 2048 : 4096 },
  };
}

const rowsFor = (draft: Draft, batchBytes: number): number =>
  Math.max(1, Math.round(batchBytes / draft.settings.training.rowLength));

const stepBytes = (draft: Draft, { length, count }: ExampleSizes, { processes }: RunFacts): number =>
  Math.max(bytesPerStep(draft.settings.training, processes), length / count);

/** Returns the default number of steps. */
function suggestPlainTraining(draft: Draft, small: SmallTextRecipe, task: TaskFacts, run: RunFacts): number {
  const [prose, fewness] = [isProse(task), fewnessOf(task.sizes)];
  const blended = (key: keyof typeof FEW): number => between(MANY[key], FEW[key], fewness);
  const { rate, muonRate } = draft.settings.training;
  draft.suggest({
    rows: rowsFor(draft, blended('batchBytes')),
    hashNoise: rounded(blended('hashNoise')),
    inputNoise: prose ? rounded(small.inputNoise * fewness) : 0,
    augmentation: copies(task) ? COPYING.augmentation : 0,
  });
  const gently = prose && !run.fromScratch;
  if (gently) draft.blend({ rate: CONTINUED_SHARE * rate, muonRate: CONTINUED_SHARE * muonRate }, fewness);
  else draft.suggest({ weightDecay: copies(task) ? COPYING.weightDecay : rounded(blended('weightDecay')) });

  const passes = prose ? between(MANY.passes, small.passes, fewness) : blended('passes');
  const steps = Math.max(
    prose ? PROSE.leastSteps : LEAST_STEPS,
    (passes * task.sizes.length) / stepBytes(draft, task.sizes, run),
  );
  return Math.ceil(gently ? CONTINUED_SHARE * steps : steps);
}

/** Returns the default number of steps. */
function suggestByRecipe(
  draft: Draft,
  { batchBytes, bytes, training }: TaskRecipe,
  sizes: ExampleSizes,
  run: RunFacts,
): number {
  draft.suggest({ rows: rowsFor(draft, batchBytes), ...training });
  return Math.ceil(bytes / stepBytes(draft, sizes, run));
}

/** `knowsTask`: the run goes on from a model that has learnt examples under the same template. */
export function applyPairDefaults(
  draft: Draft,
  task: TaskFacts,
  run: RunFacts & { timed: boolean; knowsTask: boolean },
): void {
  const { recipe, fromScratch, timed, knowsTask } = run;
  const { smallText, training: full } = recipe;
  const { sizes } = task;
  const shape = task.recipe?.shape ?? plainShape(task);
  const isDefaultModel = fromScratch && recipe.model === 'tiny';
  if (isDefaultModel) suggestShape(draft, shape);
  // Under `plain`, an answer may depend on any byte of its prompt, also of one that is longer than all in training.
  const reach = sizes.longest * (copies(task) ? 2 * GROWTH : 1);
  if (fromScratch) suggestWindows(draft, (present) => task.recipe?.shape.window ?? Math.max(present, reach));
  const rowLength = clamp(Math.floor(sizes.length / 4), 2, full.entropyTraining.rowLength);
  draft.suggest({ copySteps: 0, 'entropyTraining.rowLength': rowLength });
  // The recipes for the paper's size stay as they are.
  if (smallText) {
    draft.blend({ 'entropyTraining.rows': smallText.training['entropyTraining.rows'] }, fewnessOf(sizes));
    draft.suggest({ validateEvery: 4 * draft.settings.training.validateEvery });
    const steps = task.recipe
      ? suggestByRecipe(draft, task.recipe, sizes, run)
      : suggestPlainTraining(draft, smallText, task, run);
    const most = task.recipe ? Number.POSITIVE_INFINITY : 2 * full.steps;
    draft.suggest({ steps: timed ? LONGEST * steps : Math.min(steps, most) });
    if (knowsTask && !isProse(task)) {
      const [rate, muonRate] = [full.rate, full.muonRate].map((value) => rounded(GENTLE.rateShare * value));
      draft.suggest({ rate, muonRate, weightDecay: GENTLE.weightDecay });
    }
  }
  limitEntropySteps(draft, recipe, sizes.length);
  // Whoever asks for a dense `plain` model may want to open it in transformers, which only has patches by entropy.
  const staysPortable = !task.recipe && draft.chosen['moe.router'] === 'dense';
  if (isDefaultModel && !isProse(task) && !staysPortable) suggestSimpleModel(draft, shape.rule);
}
