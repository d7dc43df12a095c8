import { applyOverrides, InputError, type Overrides } from '@entropy-moe/core';
import { type StackConfig, stackConfig } from '@entropy-moe/nn';
import { patchingConfig } from '@entropy-moe/patcher';
import { type BltConfig, moeConfig, validateConfig } from './config.js';

type Stack = Parameters<typeof stackConfig>[0];

interface Shape {
  entropyModel: Stack;
  local: Omit<Stack, 'layers'>;
  decoderLayers: number;
  /** Where the decoder differs from the encoder. */
  decoder?: Partial<Stack>;
  global: Stack;
  hashSizes: number[];
  hashVocabulary: number;
  crossAttentionK?: number;
  contextBytes: number;
}

function fromShape(shape: Shape): BltConfig {
  const local = (layers: number): StackConfig => stackConfig({ ...shape.local, layers });
  return {
    entropyModel: stackConfig({ ropeTheta: 10_000, ...shape.entropyModel }),
    patching: patchingConfig(),
    hash: { sizes: shape.hashSizes, vocabulary: shape.hashVocabulary, functions: 1 },
    encoder: { ...local(1), crossAttendAllLayers: false, crossHeads: null },
    global: stackConfig(shape.global),
    decoder: {
      ...local(shape.decoderLayers),
      ...shape.decoder,
      crossAttendAllLayers: true,
      crossHeads: null,
    },
    crossAttentionK: shape.crossAttentionK ?? 2,
    moe: moeConfig('entropy'),
    contextBytes: shape.contextBytes,
  };
}

// Windows are shorter than the training rows, so these models have learnt what a sliding window looks like and
// lose nothing past the trained length.
const tiny: Shape = {
  entropyModel: { width: 32, layers: 1, heads: 2, window: 64 },
  local: { width: 64, heads: 2, window: 128, ropeTheta: 10_000 },
  decoderLayers: 2,
  global: { width: 128, layers: 3, heads: 4, window: 32, ropeTheta: 10_000 },
  hashSizes: [2, 3, 4, 5, 6],
  hashVocabulary: 16_384,
  contextBytes: 2048,
};

const small: Shape = {
  entropyModel: { width: 64, layers: 2, heads: 2, window: 128 },
  local: { width: 128, heads: 4, window: 256, ropeTheta: 10_000 },
  decoderLayers: 2,
  global: { width: 256, layers: 6, heads: 4, window: 64, ropeTheta: 10_000 },
  hashSizes: [2, 3, 4, 5, 6],
  hashVocabulary: 32_768,
  contextBytes: 4096,
};

/** For comparing routers. The byte layers can neither see nor remember much, so the global feed-forward blocks must. */
const thin: Shape = {
  ...tiny,
  local: { width: 32, heads: 2, ffnWidth: 16, window: 8, ropeTheta: 10_000 },
  decoderLayers: 1,
  global: { ...tiny.global, width: 96, layers: 2, heads: 3 },
  hashSizes: [2],
  hashVocabulary: 4096,
  crossAttentionK: 3,
};

/** The ladder: every second size is twice as wide. The decoder sees far, since it is the one that copies. */
function sized(size: number): Shape {
  const width = 32 * Math.round(2 ** ((size + 1) / 2));
  const heads = Math.round(width / 64);
  return {
    entropyModel: { width: 16, layers: 1, heads: 1, ffnWidth: 32, window: 64 },
    local: { width, heads: Math.max(2, heads), window: 64 },
    decoderLayers: Math.ceil(size / 3),
    decoder: { heads, window: 896 },
    global: { width: 2 * width, layers: Math.max(1, size - 1), heads: width / 32, ffnWidth: 4 * width, window: 192 },
    hashSizes: [2, 3, 4, 5, 6, 8],
    hashVocabulary: 6000 * Math.max(2, size) ** 2,
    contextBytes: 2048,
  };
}

const blt1b: Shape = {
  entropyModel: { width: 768, layers: 14, heads: 12, ffnWidth: 2048, window: 512 },
  local: { width: 1024, heads: 16, window: 512 },
  decoderLayers: 9,
  global: { width: 2048, layers: 25, heads: 16, window: 4096 },
  hashSizes: [3, 4, 5, 6, 7, 8],
  hashVocabulary: 500_002,
  contextBytes: 8192,
};

/** A shape of the PyTorch peer. Its windows span a whole benchmark row, so attention is as full as the peer's. */
function bench(
  width: number,
  heads: number,
  decoderLayers: number,
  global: Pick<Stack, 'layers' | 'heads'>,
  window: number,
): Shape {
  return {
    entropyModel: { width: 64, layers: 2, heads: 2, window },
    local: { width, heads, window },
    decoderLayers,
    global: { ...global, width: 2 * width, window },
    hashSizes: [3, 4, 5],
    hashVocabulary: 8192,
    contextBytes: window,
  };
}

const shapes = new Map<string, Shape>([
  ['tiny', tiny],
  ['small', small],
  ['thin', thin],
  ...[1, 2, 3, 4, 5].map((size): [string, Shape] => [`size-${size}`, sized(size)]),
  ['blt-1b', blt1b],
  ['bench-xs', { ...bench(64, 2, 2, { layers: 3, heads: 4 }, 128), hashSizes: [2, 3, 4], hashVocabulary: 4096 }],
  ['bench-s', bench(128, 4, 2, { layers: 6, heads: 4 }, 256)],
  ['bench-m', bench(256, 4, 3, { layers: 8, heads: 8 }, 1024)],
]);

/** The names that `presetConfig` takes. */
export const PRESET_NAMES: readonly string[] = [...shapes.keys()];

/** A preset's config, with the entropy router unless overridden: `presetConfig('tiny', { 'moe.router': 'dense' })`. */
export function presetConfig(name: string, overrides: Overrides = {}): BltConfig {
  const shape = shapes.get(name);
  if (!shape) throw new InputError(`Unknown preset "${name}". Choose one of ${PRESET_NAMES.join(', ')}.`);
  return validateConfig(applyOverrides(fromShape(shape), overrides));
}
