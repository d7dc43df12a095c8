// What each way of generating does where its user has not chosen.
import type { BltConfig } from '../config.js';

const TEMPERATURES = { library: 1, server: 1, command: 0.8, trainingSample: 0.8 } as const;

/** @internal */
export type Caller = keyof typeof TEMPERATURES;

/**
 * @internal A model with a template takes the likeliest bytes, unless the user `wantsVariety`: several answers, or a cut such as
 * `topK`, which only sampling heeds.
 */
export function defaultTemperature(caller: Caller, { template }: BltConfig, wantsVariety = false): number {
  return template && !wantsVariety ? 0 : TEMPERATURES[caller];
}

const TEXT_BYTES = 256;
const NO_LIMIT = 2 ** 30;

/**
 * @internal A text has no natural end, and gets 256 bytes. For an answer, the limit only stops one that never ends: it lies well
 * beyond the longest in training. A model that does not record that has seen none longer than its context.
 * Under the `aligned` and `labels` templates, every answer ends.
 */
export function defaultMaxBytes({ template, contextBytes }: BltConfig, stopAtEos = true): number {
  if (template?.spelling) return NO_LIMIT;
  if (!template || !stopAtEos) return TEXT_BYTES;
  return TEXT_BYTES + (template.longestAnswer === undefined ? contextBytes : 2 * template.longestAnswer);
}
