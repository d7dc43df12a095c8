/** Without a preset, a comparison takes the first of these that goes with the user's settings. */
export const DEFAULT_PRESETS = ['thin', 'tiny'];

/** The size of a comparison that the user leaves open. */
export const DEFAULTS = {
  seeds: [1, 2, 3],
  /** Bytes to train on with a default preset. */
  denseBytes: 8e6,
  armBytes: 1e6,
  /** For each arm, if there is no dense model to continue. */
  scratchBytes: 2e6,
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
