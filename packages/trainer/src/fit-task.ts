// The settings for pairs and chats. A task is learnt over many passes, and mostly by the layers that see single bytes.
import { bytesPerStep } from './config.js';
import { between, clamp, type Draft } from './draft.js';
import type { ExampleStream } from './examples.js';
import { recipeOf } from './recipes.js';
import type { Choices } from './settings.js';

/** Between these sizes of the training data, in ids, the two sets of values below are blended. */
const SIZES = { few: 20_000, many: 1_000_000 };
const MANY = { width: 128, batchBytes: 2048, passes: 4 };
const FEW = { width: 64, batchBytes: 512, passes: 60 };
const LEAST_STEPS = 200;
/** With `minutes`, a run may be this many times as long as the default. */
const LONGEST = 10;
const HEAD_SIZE = 32;

function fitShape(draft: Draft, fewness: number): void {
  const width = HEAD_SIZE * Math.round(between(MANY.width, FEW.width, fewness) / HEAD_SIZE);
  const stack = (name: string, layers: number, own = width): object => ({
    [`${name}.layers`]: layers,
    [`${name}.width`]: own,
    [`${name}.heads`]: own / HEAD_SIZE,
    [`${name}.ffnWidth`]: 2 * own,
  });
  // Whoever shapes a part of the model expects the rest of it to be the preset's.
  if (!Object.keys(draft.chosen).some((key) => /^(encoder|decoder|global)\.(width|heads|kvHeads)$/.test(key))) {
    draft.suggest({ ...stack('encoder', 1), ...stack('decoder', 3), ...stack('global', 1) });
  }
  draft.suggest({ 'hash.sizes': [2, 3, 4], 'hash.vocabulary': 4096 });
}

export function fitToTask(
  draft: Draft,
  { preset = 'tiny', minutes }: Choices,
  { text, processes, fresh }: { text: ExampleStream; processes: number; fresh: boolean },
): void {
  const { smallText, training: full } = recipeOf(preset);
  const fewness = clamp(Math.log(SIZES.many / text.length) / Math.log(SIZES.many / SIZES.few), 0, 1);
  const { longest } = text;
  if (fresh && preset === 'tiny') fitShape(draft, fewness);
  // An answer may depend on any byte of its prompt.
  for (const name of fresh ? (['encoder', 'decoder', 'global'] as const) : []) {
    const { window } = draft.settings.model[name];
    if (window !== null) draft.suggest({ [`${name}.window`]: Math.max(window, longest) });
  }
  draft.suggest({ 'entropyTraining.rowLength': clamp(Math.floor(text.length / 4), 2, full.entropyTraining.rowLength) });
  if (!smallText) return;

  draft.blend({ 'entropyTraining.rows': smallText.training['entropyTraining.rows'] }, fewness);
  const rows = Math.max(1, Math.round(between(MANY.batchBytes, FEW.batchBytes, fewness) / full.rowLength));
  draft.suggest({ rows, validateEvery: 4 * full.validateEvery });
  const batch = Math.max(bytesPerStep(draft.settings.training, processes), text.length / text.count);
  const steps = Math.max(LEAST_STEPS, Math.ceil((between(MANY.passes, FEW.passes, fewness) * text.length) / batch));
  draft.suggest({ steps: minutes ? LONGEST * steps : Math.min(steps, 2 * full.steps) });
}
