import { BltModel } from '@entropy-moe/blt-model';
import { encode, type Text, toBytes } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { packIds } from '@entropy-moe/nn';
import { demandEnoughText } from './batches.js';
import { Run, type RunProgress } from './run.js';
import { type Choices, chooseSettings, sizedToData } from './settings.js';
import { holdOut, type IdStream, piecesOf } from './stream.js';

export interface TrainOnTextOptions extends Choices {
  /** Stops before the next step. The model so far is returned. */
  signal?: AbortSignal;
  /** The run waits for it, so it may use the model, for a sample say. */
  onProgress?(progress: RunProgress, model: BltModel): void | Promise<void>;
}

export interface TrainedModel {
  /** The caller disposes it. */
  model: BltModel;
  /** Updates of the main model. */
  steps: number;
  /** On the held-out last tenth; null if the run was stopped. */
  bitsPerByte: number | null;
}

/** Trains an entropy model, calibrates its threshold and trains the main model, all in memory. */
export async function trainOnText(documents: Text | Text[], options: TrainOnTextOptions = {}): Promise<TrainedModel> {
  const settings = chooseSettings(options);
  const texts = [documents]
    .flat()
    .map(toBytes)
    .filter(({ length }) => length > 0);
  const ids = packIds(texts.map((text) => encode(text, { eos: true })));
  const stream: IdStream = { length: ids.length, read: (start, end) => ids.subarray(start, end) };
  const { training: text, heldOut } = holdOut(stream, ids.length - 2 * texts.length, settings.training.heldOutBytes);
  demandEnoughText(text, settings.training);
  const config = sizedToData(settings.training, options, text.length);

  const model = BltModel.create(settings.model, config.seed, config.initScales);
  const onProgress = (progress: RunProgress): void | Promise<void> => options.onProgress?.(progress, model);
  const { signal } = options;
  const run = new Run({ model, config, text, heldOut, openStore: () => new Map(), signal, onProgress });
  try {
    const finished = (await run.prepare()) && (await run.train());
    return {
      model,
      steps: run.phase === 'main' ? run.trainer.stepsDone : 0,
      bitsPerByte: finished ? (await bitsPerByte(model, piecesOf(heldOut))).bitsPerByte : null,
    };
  } catch (error) {
    model.dispose();
    throw error;
  } finally {
    run.dispose();
  }
}
