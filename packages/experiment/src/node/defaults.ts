/**
 * Without a preset, a comparison takes the first of these that goes with the user's settings. The numbers are bytes to
 * train on: for the dense model, for an arm that continues it, and for an arm from random weights.
 */
export const DEFAULT_PRESETS = new Map([
  // After a longer dense run, so short an arm does not make up for warming up again.
  ['thin', { dense: 2e6, arm: 1e6, scratch: 2e6 }],
  ['tiny', { dense: 8e6, arm: 1e6, scratch: 2e6 }],
]);

/** The size of a comparison that the user leaves open. */
export const DEFAULTS = {
  seeds: [1, 2, 3],
  /** With other presets the dense model takes the preset's own steps, and each arm this share of them. */
  armShare: 0.25,
  /** The most passes over a small corpus. With more, the arms would differ mainly in overfitting. */
  densePasses: 2,
  armPasses: 1,
  scratchPasses: 2,
  heldOutBytes: 500_000,
  /** Arms warm up again to this share of the preset's rate. */
  rateShare: 0.5,
};

/** The seed of the dense model. No arm can have it, so the arms never replay its batches. */
export const DENSE_SEED = -1;

/** Routes are kept in memory for this much of the held-out text, a little more than the paper scores. */
export const ROUTING_BYTES = 2.5e6;

/** As in the paper. */
export const HELD_OUT_BATCHES = 256;
