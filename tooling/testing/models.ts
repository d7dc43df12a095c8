import { type BltConfig, BltModel, presetConfig, type Spelling, type TrainingSequence } from '@entropy-moe/blt-model';
import { encode, type Overrides } from '@entropy-moe/core';
import { fitRoutingScale } from '@entropy-moe/moe-router';
import { calibrateThreshold, cutPatches } from '@entropy-moe/patcher';

export const SAMPLE_TEXT = 'Four score and seven years ago our fathers — 父たち — brought forth a new nation 🌍.';

/** A config small enough for the stock cpu backend, with windows that `SAMPLE_TEXT` outruns. */
export function microConfig(overrides: Overrides = {}): BltConfig {
  const stack = (width: number, layers: number, window: number): object => ({
    width,
    layers,
    heads: 2,
    ffnWidth: 12,
    window,
  });
  return presetConfig('tiny', {
    entropyModel: stack(8, 1, 9),
    encoder: stack(8, 1, 11),
    decoder: stack(8, 2, 10),
    global: stack(16, 2, 6),
    hash: { sizes: [2, 5], vocabulary: 37 },
    ...overrides,
  });
}

/** A random micro model whose threshold and routing scale fit `SAMPLE_TEXT`. */
export async function microModel(overrides: Overrides = {}, seed = 1): Promise<BltModel> {
  const model = BltModel.create(microConfig(overrides), seed, { head: 3 });
  const sample = await model.sequence(encode(SAMPLE_TEXT));
  const { config } = model;
  config.patching = calibrateThreshold([sample], config.patching, 3);
  if (config.moe.router !== 'dense') config.moe.scale = fitRoutingScale(cutPatches(sample, config.patching));
  return model;
}

/** A random micro model that answers prompts, under `plain` unless it is given a spelling. */
export async function microTaskModel(spelling?: Spelling): Promise<BltModel> {
  const model = await microModel();
  model.config.template = { history: false, system: false, defaultSystem: null, spelling };
  return model;
}

/** BOS and a text, with each position's next id as its target. */
export async function trainingSequence(model: BltModel, text: string): Promise<TrainingSequence> {
  const ids = encode(text);
  return { ...(await model.sequence(ids.subarray(0, -1))), targets: ids.subarray(1) };
}

/** The logits [T·V] of one full forward pass over independent rows. */
export async function logitsOf(model: BltModel, ...rows: Int32Array[]): Promise<Float32Array> {
  const sequences = [];
  for (const ids of rows) sequences.push(await model.sequence(ids));
  const { logits, routes } = model.forward(model.pack(sequences));
  const values = (await logits.data()) as Float32Array;
  for (const tensor of [logits, ...routes.flatMap((route) => Object.values(route))]) tensor.dispose();
  return values;
}
