// Sentences for a run that works, but whose model or figure is not what the user hopes for.
import { BYTE_OFFSET, VOCAB_SIZE } from '@entropy-moe/core';
import type { PairScores } from '@entropy-moe/eval';
import { type IdStream, spreadOver } from '../batches/stream.js';
import { type Circumstances, defaultPasses } from '../plan/fit.js';
import { bytesPerStep, type TrainingConfig } from '../settings/config.js';
import { EPOCHS, recipeOf } from '../settings/recipes.js';
import { type ExampleSplit, ExampleStream } from './pairs/examples.js';

/** From random weights, less than either gives little more than noise. */
const LEAST = { steps: 50, bytes: 10_000, examples: 30 };
/** Passes are too many beyond this multiple of the default, which without noise is that of a large text. */
const PASS_MARGIN = 3;
/** Less is what any two texts of one kind share. */
const LEAST_SHARED = 0.01;
/** Answers in prose are never the expected ones, but a model that has learnt their language needs fewer bits per byte. */
const USELESS_BITS = 3;
const FREQUENCY_SAMPLE = { bytes: 2 ** 18, stretch: 1024 };

const counted = (count: number, noun: string): string =>
  `${Math.round(count).toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** What the settings alone tell, before any training. */
export function planWarnings(config: TrainingConfig, preset: string, circumstances: Circumstances): string[] {
  const { text, processes, fresh } = circumstances;
  const { steps, warmupSteps, copySteps = 0, inputNoise, hashNoise } = config;
  const bytes = steps * bytesPerStep(config, processes);
  const warnings: string[] = [];
  if (fresh && (steps < LEAST.steps || bytes < LEAST.bytes)) {
    const run = `${counted(steps, 'step')} on ${counted(bytes, 'byte')} in all`;
    warnings.push(`This run is too short to learn much: ${run}. Give it more steps, or more text.`);
  }
  if (text instanceof ExampleStream && text.count < LEAST.examples) {
    warnings.push(
      `From ${counted(text.count, 'example')}, a model learns little but to repeat them. Give it some hundreds if you can.`,
    );
  }
  if (warmupSteps > steps) {
    const problem = `The run ends inside its warm-up of ${counted(warmupSteps, 'step')}, before the full rate`;
    warnings.push(`${problem}. Lower warmupSteps, or leave it out.`);
  }
  if (copySteps > steps) {
    const problem = `The run ends inside its copy drill of ${counted(copySteps, 'step')}, so the model is not ready for use`;
    warnings.push(`${problem}. Give it more steps, or set copySteps=0.`);
  }
  const usualPasses = inputNoise || hashNoise ? defaultPasses(recipeOf(preset), text.length, fresh) : null;
  if (!(text instanceof ExampleStream) && bytes > PASS_MARGIN * (usualPasses ?? EPOCHS) * text.length) {
    const problem = `This run reads the text ${counted(bytes / text.length, 'time')}, so the model may learn it by heart`;
    warnings.push(`${problem} and do worse on other text. Give it fewer steps, or more text.`);
  }
  return warnings;
}

/** `share` is from `sharedShare`. */
export function overlapWarnings(share: number): string[] {
  if (share < LEAST_SHARED) return [];
  const problem = `About ${Math.round(100 * share)}% of the held-out text also occurs in the training data`;
  return [`${problem}, so its bits per byte will flatter the model. Remove the copies, or hold out other text.`];
}

export function tooLongWarnings({ count, longest }: ExampleSplit['tooLong'], contextBytes: number): string[] {
  if (count === 0) return [];
  const problem = `Left out ${counted(count, 'example')} longer than ${counted(contextBytes, 'byte')}, since none is ever cut`;
  return [`${problem}. To train on all of them, add --set contextBytes=${longest}.`];
}

/** What the answers to the held-out prompts tell. */
export function answerWarnings(
  { exactMatch, characterErrorRate, bitsPerByte }: PairScores,
  examples: number,
): string[] {
  if (exactMatch > 0 || characterErrorRate < 0.5 || bitsPerByte < USELESS_BITS) return [];
  const problem = `The model's answers to held-out prompts are far from the right ones, after ${counted(examples, 'example')}`;
  return [
    `${problem}. It may have learnt those by heart. Give it more of them, or more steps if its training loss is still high.`,
  ];
}

function sampledBytes(stream: IdStream): number[] {
  return spreadOver(stream, FREQUENCY_SAMPLE.bytes, FREQUENCY_SAMPLE.stretch)
    .flatMap(([start, end]) => [...stream.read(start, end)])
    .filter((id) => id >= BYTE_OFFSET);
}

/** What the held-out figure tells, against a model that only knows how common each byte is. */
export function resultWarnings(bitsPerByte: number, text: IdStream, heldOut: IdStream): string[] {
  const [seen, unseen] = [text, heldOut].map(sampledBytes);
  const counts = new Array<number>(VOCAB_SIZE).fill(1);
  for (const id of seen) counts[id]++;
  const baseline = -unseen.reduce((sum, id) => sum + Math.log2(counts[id] / (seen.length + 256)), 0) / unseen.length;
  if (bitsPerByte < baseline) return [];
  const figures = `it needs ${bitsPerByte.toFixed(2)} bits per held-out byte, and byte frequencies alone need ${baseline.toFixed(2)}`;
  const remedy = 'The run was too short or too long for this text, or the held-out text is of another kind.';
  return [`The model has learnt nothing of use: ${figures}. ${remedy}`];
}
