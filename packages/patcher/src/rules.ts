import { BYTE_OFFSET, refuseUnknownOptions } from '@entropy-moe/core';
import * as z from 'zod/mini';

/** The rule by which a patch ends. */
export interface PatchingConfig {
  /**
   * When a patch ends. `threshold`: the next byte's entropy exceeds `threshold`. `monotonic`: it rises by more than
   * `threshold`. `stride`: every `stride` bytes. `space`: on the first space-like byte after a word.
   */
  rule: 'threshold' | 'monotonic' | 'stride' | 'space';
  /** In nats. */
  threshold: number;
  /** With the `threshold` rule: the entropy must also rise by more than this (Meta's `threshold_add`). */
  minimumRise: number | null;
  stride: number;
  maxPatchLength: number | null;
}

/** @internal */
export const patchingCheck = z.strictObject({
  rule: z.enum(['threshold', 'monotonic', 'stride', 'space']),
  threshold: z.number(),
  minimumRise: z.nullable(z.number()),
  stride: z.int().check(z.positive()),
  maxPatchLength: z.nullable(z.int().check(z.positive())),
});

/** A patching config with BLT-1B's values for whatever is left out. */
export function patchingConfig(config: Partial<PatchingConfig> = {}): PatchingConfig {
  refuseUnknownOptions(config, Object.keys(patchingCheck.shape), 'patchingConfig');
  return {
    rule: 'threshold',
    threshold: 1.335442066192627,
    minimumRise: null,
    stride: 4,
    maxPatchLength: null,
    ...config,
  };
}

/**
 * Without a `maxPatchLength`, a patch ends here whatever the rule says.
 * Its bytes are held until it ends, and a text that repeats itself may never
 * end one. This is the whole context of the published models, so none has learnt from a longer patch.
 */
const LONGEST_PATCH = 8192;

/** Anything but an ASCII letter or digit or a UTF-8 continuation byte. */
function isSpaceLike(id: number): boolean {
  const byte = id - BYTE_OFFSET;
  const letter = byte >= 0 && (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  return !(letter || (byte >= 0x30 && byte <= 0x39) || (byte >= 0x80 && byte < 0xc0));
}

/** Decides, position by position and from the past alone, where the patches of one sequence end. */
export class PatchCutter {
  private position = 0;
  private length = 0;
  private previousId = 0;
  private previousEntropy = 0;

  constructor(private readonly config: PatchingConfig) {}

  /** Takes the next id and the entropy of the id after it. True if this position is the last of its patch. */
  push(id: number, entropy: number): boolean {
    this.length++;
    // The first patch is always one position long; otherwise the decoder would see the future.
    const full = this.length === (this.config.maxPatchLength ?? LONGEST_PATCH);
    const ends = this.position === 0 || full || this.ruleEnds(id, entropy);
    if (ends) this.length = 0;
    this.position++;
    this.previousId = id;
    this.previousEntropy = entropy;
    return ends;
  }

  fork(): PatchCutter {
    return Object.assign(new PatchCutter(this.config), this);
  }

  private ruleEnds(id: number, entropy: number): boolean {
    const { rule, threshold, minimumRise, stride } = this.config;
    const rise = entropy - this.previousEntropy;
    switch (rule) {
      case 'threshold':
        if (minimumRise === null) return entropy > threshold;
        return this.position === 1 || (this.position > 2 && rise > minimumRise && entropy > threshold);
      case 'monotonic':
        return this.position === 1 || rise > threshold;
      case 'stride':
        return this.position % stride === 0;
      case 'space':
        return isSpaceLike(id) && !isSpaceLike(this.previousId);
    }
  }
}
