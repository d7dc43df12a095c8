// Chooses the preset of a new model that the user has left open: size 1, or with a time limit the largest size
// that the text and the time can feed.
import { decode, InputError } from '@entropy-moe/core';
import type { IdStream } from '../batches/stream.js';
import { ExampleStream } from '../data/pairs/examples.js';
import { LEAST_DRILLED_STEPS } from '../data/text/fit-ladder.js';
import { benchmarkTraining, type TrainingSpeed } from '../run/benchmark.js';
import { closingBytes } from '../run/time-limit.js';
import { bytesPerStep } from '../settings/config.js';
import { LADDER, LARGE_TEXT_BYTES, type Recipe } from '../settings/recipes.js';
import { type Choices, chooseSettings, overridesOf, type Settings } from '../settings/settings.js';
import type { Circumstances } from './fit.js';

/** On less text, the copy drill takes so many passes that `tiny` does better. */
const LEAST_TEXT_BYTES = 360_000;
/** What a size needs in order to beat the one below, as shares of the bytes that its recipe reads. */
const NEEDS = { text: 0.11, timely: 0.45 };
/** Roughly the share of the time left that does not go to the entropy model, validation and saving. */
const TRAINING_SHARE = 0.95;
/** No further round begins once `timeShare` of the time limit has gone to them. */
const PROBE = { bytes: 32_768, steps: 6, vocabulary: 1024, rounds: 3, timeShare: 0.02 };

export interface Rung {
  /** With the preset. */
  choices: Choices;
  settings: Settings;
  /** About how many bytes the time limit allows, if that was measured. */
  timelyBytes?: number;
}

interface Situation extends Circumstances {
  heldOut: IdStream;
  /** The reading of `performance.now()` from which a time limit counts. */
  began: number;
}

const bytesOf = ({ training }: Recipe): number => training.steps * bytesPerStep(training);

/** A process that has just started is up to a third slower than it will be, so the best of a few rounds counts. */
async function probe({ choices, settings }: Rung, text: IdStream): Promise<TrainingSpeed> {
  const sample = decode(text.read(0, PROBE.bytes));
  const round = (): Promise<TrainingSpeed> =>
    benchmarkTraining(sample, {
      preset: choices.preset,
      router: settings.model.moe.router,
      precision: (overridesOf(choices).precision as Choices['precision']) ?? 'auto',
      steps: PROBE.steps,
      overrides: { 'hash.vocabulary': PROBE.vocabulary },
    });
  const deadline = performance.now() + PROBE.timeShare * 60_000 * (choices.minutes ?? 0);
  let best = await round();
  for (let done = 1; done < PROBE.rounds && performance.now() < deadline; done++) {
    const next = await round();
    if (next.bytesPerSecond > best.bytesPerSecond) best = next;
  }
  return best;
}

async function measure(rung: Rung, { text, heldOut, processes, began }: Situation): Promise<number> {
  const { bytesPerSecond, precision } = await probe(rung, text);
  const seconds = 60 * (rung.choices.minutes ?? 0) - (performance.now() - began) / 1000;
  const closing = closingBytes({ ...rung.settings.training, precision }, heldOut);
  return processes * Math.max(0, TRAINING_SHARE * seconds * bytesPerSecond - closing);
}

/**
 * `given` holds the settings of the user's preset, or of `tiny`, which stays the choice for pairs, for a small text,
 * for few steps, and where no size goes with the user's other settings. `demand` may refuse a size with an `InputError`.
 */
export async function chooseRung(
  given: Rung,
  situation: Situation,
  demand?: (settings: Settings) => void,
): Promise<Rung> {
  const { text, fresh } = situation;
  const { preset, minutes } = given.choices;
  if (!fresh || text instanceof ExampleStream || text.length < LARGE_TEXT_BYTES) return given;
  const timed = async (rung: Rung): Promise<Rung> =>
    minutes ? { ...rung, timelyBytes: await measure(rung, situation) } : rung;
  if (preset !== undefined) return LADDER.some(({ model }) => model === preset) ? timed(given) : given;

  const { steps = LEAST_DRILLED_STEPS } = overridesOf(given.choices);
  if (text.length < LEAST_TEXT_BYTES || Number(steps) < LEAST_DRILLED_STEPS) return given;

  let best: Rung | undefined;
  for (const recipe of minutes ? LADDER : LADDER.slice(0, 1)) {
    const inTime = ({ timelyBytes = Number.POSITIVE_INFINITY }: Rung): boolean =>
      timelyBytes >= NEEDS.timely * bytesOf(recipe);
    // A larger size is slower, so it need not be measured if the last one was too slow for it.
    if (best && !(text.length >= NEEDS.text * bytesOf(recipe) && inTime(best))) break;
    const choices = { ...given.choices, preset: recipe.model };
    let settings: Settings;
    try {
      settings = chooseSettings(choices);
      demand?.(settings);
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    const rung = await timed({ choices, settings });
    if (best && !inTime(rung)) break;
    best = rung;
  }
  return best ?? given;
}
