import { BYTE_OFFSET, VOCAB_SIZE } from '@entropy-moe/core';
import { type IdStream, spreadOver } from '../../batches/stream.js';
import type { RunFacts } from '../../plan/data-facts.js';
import { bytesPerStep, type TrainingConfig } from '../../settings/config.js';
import { counted } from '../../settings/numbers.js';
import { EPOCHS } from '../../settings/recipes.js';
import { defaultPasses } from './defaults.js';

/** Passes are too many beyond this multiple of the default, which without noise is that of a large text. */
const PASS_MARGIN = 3;
const FREQUENCY_SAMPLE = { bytes: 2 ** 18, stretch: 1024 };

export function overfittingWarnings(config: TrainingConfig, textBytes: number, run: RunFacts): string[] {
  const { steps, inputNoise, hashNoise } = config;
  const passes = (steps * bytesPerStep(config, run.processes)) / textBytes;
  const usualPasses = inputNoise || hashNoise ? defaultPasses(run.recipe, textBytes, run.fromScratch) : null;
  if (passes <= PASS_MARGIN * (usualPasses ?? EPOCHS)) return [];
  const problem = `This run reads the text ${counted(passes, 'time')}, so the model may learn it by heart`;
  return [`${problem} and do worse on other text. Give it fewer steps, or more text.`];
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
