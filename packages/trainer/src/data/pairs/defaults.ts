// The settings for pairs and chats. A task is learnt over many passes, and mostly by the layers that see single bytes.

import type { RunFacts } from '../../plan/data-facts.js';
import type { Draft } from '../../plan/draft.js';
import { bytesPerStep } from '../../settings/config.js';
import { between, clamp, rounded } from '../../settings/numbers.js';
import type { SmallTextRecipe } from '../../settings/recipes.js';
import { limitEntropySteps } from '../entropy-training.js';

/** Values for few examples and for many, with the size of the data in ids. In between they are blended. */
const FEW = { size: 20_000, width: 64, batchBytes: 512, passes: 60, weightDecay: 0.8, hashNoise: 1 };
const MANY = { size: 1_000_000, width: 128, batchBytes: 2048, passes: 4, weightDecay: 0.1, hashNoise: 0.3 };
/** A few examples are known by heart at once. The rule behind them comes much later, and only under strong decay. */
const LEAST_STEPS = 1000;
/** Longer examples are mostly prose, which follows no such rule. They get the passes and the noise of a small text. */
const PROSE = { length: 200, leastSteps: 200 };
/** A trained model already knows much about prose, so there it gets a share of the steps, and of the rates. */
const CONTINUED_SHARE = 0.4;
/** With `minutes`, a run may be this many times as long as the default. */
const LONGEST = 10;
const HEAD_SIZE = 32;

export interface ExampleSizes {
  count: number;
  /** The ids of all, and of the longest. */
  length: number;
  longest: number;
}

function suggestShape(draft: Draft, fewness: number): void {
  const width = HEAD_SIZE * Math.round(between(MANY.width, FEW.width, fewness) / HEAD_SIZE);
  // Whoever sets a width expects the rest of the shape to be the preset's.
  if (!Object.keys(draft.chosen).some((key) => /^(encoder|decoder|global)\.(width|heads|kvHeads)$/.test(key))) {
    const stacks = Object.entries({ encoder: 1, decoder: 3, global: 1 }).flatMap(([name, layers]) =>
      Object.entries({ layers, width, heads: width / HEAD_SIZE, ffnWidth: 2 * width }).map(([key, value]) => [
        `${name}.${key}`,
        value,
      ]),
    );
    draft.suggest(Object.fromEntries(stacks));
  }
  draft.suggest({ 'hash.sizes': [2, 3, 4], 'hash.vocabulary': 4096 });
}

/** An answer may depend on any byte of its prompt. */
function suggestWindows(draft: Draft, longest: number): void {
  for (const name of ['encoder', 'decoder', 'global'] as const) {
    const { window } = draft.settings.model[name];
    if (window !== null) draft.suggest({ [`${name}.window`]: Math.max(window, longest) });
  }
}

/** Returns the default number of steps. */
function suggestTraining(
  draft: Draft,
  small: SmallTextRecipe,
  examples: ExampleSizes,
  { processes, fromScratch }: RunFacts,
  fewness: number,
): number {
  const blended = (key: keyof typeof FEW): number => between(MANY[key], FEW[key], fewness);
  const { rowLength, rate, muonRate, validateEvery } = draft.settings.training;
  const isProse = examples.length / examples.count > PROSE.length;
  draft.blend({ 'entropyTraining.rows': small.training['entropyTraining.rows'] }, fewness);
  draft.suggest({
    rows: Math.max(1, Math.round(blended('batchBytes') / rowLength)),
    hashNoise: rounded(blended('hashNoise')),
    inputNoise: isProse ? rounded(small.inputNoise * fewness) : 0,
    validateEvery: 4 * validateEvery,
  });
  const gently = isProse && !fromScratch;
  if (gently) draft.blend({ rate: CONTINUED_SHARE * rate, muonRate: CONTINUED_SHARE * muonRate }, fewness);
  else draft.suggest({ weightDecay: rounded(blended('weightDecay')) });

  const batch = Math.max(bytesPerStep(draft.settings.training, processes), examples.length / examples.count);
  const passes = isProse ? between(MANY.passes, small.passes, fewness) : blended('passes');
  const steps = Math.max(isProse ? PROSE.leastSteps : LEAST_STEPS, (passes * examples.length) / batch);
  return Math.ceil(gently ? CONTINUED_SHARE * steps : steps);
}

export function applyPairDefaults(draft: Draft, examples: ExampleSizes, run: RunFacts & { timed: boolean }): void {
  const { recipe, fromScratch, timed } = run;
  const { smallText, training: full } = recipe;
  const fewness = clamp(Math.log(MANY.size / examples.length) / Math.log(MANY.size / FEW.size), 0, 1);
  if (fromScratch && recipe.model === 'tiny') suggestShape(draft, fewness);
  if (fromScratch) suggestWindows(draft, examples.longest);
  const rowLength = clamp(Math.floor(examples.length / 4), 2, full.entropyTraining.rowLength);
  draft.suggest({ copySteps: 0, 'entropyTraining.rowLength': rowLength });
  // The recipes for the paper's size stay as they are.
  if (smallText) {
    const steps = suggestTraining(draft, smallText, examples, run, fewness);
    draft.suggest({ steps: timed ? LONGEST * steps : Math.min(steps, 2 * full.steps) });
  }
  limitEntropySteps(draft, recipe, examples.length);
}
