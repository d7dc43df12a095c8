import { encode, type Text, toBytes } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import { streamOf } from '../batches/stream.js';
import type { Dataset } from '../data/dataset.js';
import { TextDataset } from '../data/text/dataset.js';
import type { Settings } from '../settings/settings.js';
import { type TrainedModel, type TrainOnTextOptions, trainInMemory } from './in-memory.js';

function textDataset(documents: Text | Text[], { training }: Settings): Dataset {
  const texts = [documents]
    .flat()
    .map(toBytes)
    .filter(({ length }) => length > 0);
  const ids = packIds(texts.map((text) => encode(text, { eos: true })));
  const facts = { bytes: ids.length - 2 * texts.length, documents: texts.length };
  return TextDataset.withLastTenthHeldOut(streamOf(ids), facts, training.heldOutBytes);
}

/** Trains an entropy model, calibrates its threshold and trains the main model, all in memory. */
export async function trainOnText(documents: Text | Text[], options: TrainOnTextOptions = {}): Promise<TrainedModel> {
  return (await trainInMemory('trainOnText', options, [], (settings) => textDataset(documents, settings))).trained;
}
