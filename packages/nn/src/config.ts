import { refuseUnknownOptions } from '@entropy-moe/core';
import * as z from 'zod/mini';

/** The shape of one Transformer stack. */
export interface StackConfig {
  width: number;
  layers: number;
  heads: number;
  /** Key/value heads; null for as many as `heads`. */
  kvHeads: number | null;
  /** 0 for a dense stack without feed-forward blocks. */
  ffnWidth: number;
  ropeTheta: number;
  normEpsilon: number;
  /** How many positions a query sees, its own included; null for all earlier ones. */
  window: number | null;
}

/** The shape of the local encoder or decoder. */
export interface LocalConfig extends StackConfig {
  /** One cross-attention per block. Otherwise the encoder has one after its last, the decoder one before its first. */
  crossAttendAllLayers: boolean;
  /** Heads of the cross-attention; null for those of the stack. */
  crossHeads: number | null;
}

const count = z.int().check(z.positive());

/** @internal */
export const stackCheck = z
  .strictObject({
    width: count,
    layers: count.check(z.maximum(1024)),
    heads: count,
    kvHeads: z.nullable(count),
    ffnWidth: z.int().check(z.nonnegative()),
    ropeTheta: z.number().check(z.positive()),
    normEpsilon: z.number().check(z.positive()),
    window: z.nullable(count),
  })
  .check(
    z.refine(({ width, heads }) => width % (2 * heads) === 0, {
      path: ['width'],
      error: 'must be a multiple of twice the number of heads, since RoPE turns pairs of channels',
    }),
    z.refine(({ heads, kvHeads }) => heads % (kvHeads ?? heads) === 0, {
      path: ['kvHeads'],
      error: 'must divide heads',
    }),
  );

/** @internal */
export const localCheck = z
  .safeExtend(stackCheck, { crossAttendAllLayers: z.boolean(), crossHeads: z.nullable(count) })
  .check(
    z.refine(({ width, crossHeads }) => width % (crossHeads ?? 1) === 0, {
      path: ['crossHeads'],
      error: 'must divide width',
    }),
  );

/** A stack config with the usual values for whatever is left out. */
export function stackConfig(
  shape: Pick<StackConfig, 'width' | 'layers' | 'heads'> & Partial<StackConfig>,
): StackConfig {
  refuseUnknownOptions(shape, Object.keys(localCheck.shape), 'stackConfig');
  const { width, layers, heads, ...rest } = shape;
  const ffnWidth = 8 * Math.ceil((2.75 * width) / 8);
  return {
    width,
    layers,
    heads,
    kvHeads: null,
    ffnWidth,
    ropeTheta: 500_000,
    normEpsilon: 1e-5,
    window: null,
    ...rest,
  };
}
