import { PatchCutter, type PatchingConfig } from './rules.js';

/** Ids with, for each position, the entropy in nats of the id that follows it. */
export interface Sequence {
  ids: Int32Array;
  entropies: Float32Array;
}

/** The patches of one text, in order. */
export interface Patches {
  /** They sum to the length of the sequence. */
  lengths: number[];
  /** The mean of the entropies at each patch's own positions, in nats: H in the paper. */
  entropies: number[];
  /** False if the next byte would still join the last patch. */
  lastIsFinished: boolean;
}

/** Gathers ids into patches, one id at a time. */
export class PatchBuilder {
  /** Of the unfinished patch. */
  length = 0;
  private entropySum = 0;
  private cutter: PatchCutter;

  constructor(private readonly config: PatchingConfig) {
    this.cutter = new PatchCutter(config);
  }

  /** Adds an id to the unfinished patch. True if the rule ends the patch with it. */
  push(id: number, entropy: number): boolean {
    this.length++;
    this.entropySum += entropy;
    return this.cutter.push(id, entropy);
  }

  /** Appends the patch so far to `patches`, and begins another. */
  finish(patches: Pick<Patches, 'lengths' | 'entropies'>): void {
    patches.lengths.push(this.length);
    patches.entropies.push(this.entropySum / this.length);
    this.length = this.entropySum = 0;
  }

  /** An independent builder with the same past. */
  fork(): PatchBuilder {
    return Object.assign(new PatchBuilder(this.config), this, { cutter: this.cutter.fork() });
  }
}

/** Cuts a sequence into patches. */
export function cutPatches({ ids, entropies }: Sequence, config: PatchingConfig): Patches {
  const builder = new PatchBuilder(config);
  const patches: Patches = { lengths: [], entropies: [], lastIsFinished: true };
  for (let t = 0; t < ids.length; t++) {
    patches.lastIsFinished = builder.push(ids[t], entropies[t]);
    if (patches.lastIsFinished || t === ids.length - 1) builder.finish(patches);
  }
  return patches;
}

/** Positions per patch over some sequences. */
export function meanPatchLength(sample: Sequence[], config: PatchingConfig): number {
  const total = (count: (sequence: Sequence) => number): number => sample.reduce((sum, s) => sum + count(s), 0);
  return total(({ ids }) => ids.length) / total((sequence) => cutPatches(sequence, config).lengths.length);
}

/**
 * The config whose threshold gives the sample a mean patch length nearest to `target`, with the maximum patch length
 * taken into account. Rules without a threshold come back unchanged.
 */
export function calibrateThreshold(sample: Sequence[], config: PatchingConfig, target: number): PatchingConfig {
  if (config.rule === 'stride' || config.rule === 'space') return config;
  const lengthAt = (threshold: number): number => meanPatchLength(sample, { ...config, threshold });
  // Entropies and their rises lie within ±ln 260.
  let [low, high] = [-6, 6];
  for (let round = 0; round < 20; round++) {
    const middle = (low + high) / 2;
    if (lengthAt(middle) < target) low = middle;
    else high = middle;
  }
  return { ...config, threshold: target - lengthAt(low) < lengthAt(high) - target ? low : high };
}
