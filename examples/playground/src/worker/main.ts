import { useWebGpu } from '@entropy-moe/backend-webgpu';
import {
  type BltModel,
  countParameters,
  describeParameters,
  type GenerateOptions,
  generateStream,
  loadModelFromUrl,
  scoreText,
} from '@entropy-moe/blt-model';
import { InputError, messageOf } from '@entropy-moe/core';
import { useCpu } from '@entropy-moe/tensor';
import { expose } from 'comlink';
import type {
  Analysis,
  BackendChoice,
  ChosenFile,
  ModelFacts,
  TrainingOutcome,
  TrainingPoint,
  TrainingRequest,
} from '../messages.js';
import { modelFromFiles, modelToZip } from './files.js';
import { trainModel } from './train.js';

const backend: Promise<BackendChoice> = useWebGpu().catch(async (error) => ({
  ...(await useCpu()),
  fallbackReason: messageOf(error),
}));

let current: BltModel | undefined;
/** Jobs that may still be using a model that has been replaced. */
const jobs = new Set<Promise<unknown>>();
let generation = new AbortController();
let training = new AbortController();

function withModel<T>(work: (model: BltModel) => Promise<T>): Promise<T> {
  if (!current) throw new InputError('There is no model yet. Open a model folder, or train one.');
  const job = work(current).finally(() => jobs.delete(job));
  jobs.add(job);
  return job;
}

function adopt(model: BltModel): ModelFacts {
  const old = current;
  current = model;
  Promise.allSettled(jobs).then(() => old?.dispose());
  return { config: model.config, size: describeParameters(countParameters(model.config)) };
}

const lab = {
  backend: (): Promise<BackendChoice> => backend,

  /** Takes the files of a model, or the address of its folder. */
  async open(source: ChosenFile[] | string): Promise<ModelFacts> {
    await backend;
    return adopt(await (typeof source === 'string' ? loadModelFromUrl(source) : modelFromFiles(source)));
  },

  zip: (): Promise<Blob> => withModel(modelToZip),

  analyze: (bytes: Uint8Array): Promise<Analysis> =>
    withModel(async (model) => ({ ...(await scoreText(model, bytes)), bytes, config: model.config })),

  /** Calls `onByte` with the characters that each new byte completes. */
  generate(prompt: string, options: GenerateOptions, onByte: (text: string) => void): Promise<void> {
    generation = new AbortController();
    return withModel(async (model) => {
      for await (const { text } of generateStream(model, prompt, options)) {
        // Waiting for the page's answer also lets a request to stop get through.
        await onByte(text);
        if (generation.signal.aborted) break;
      }
    });
  },

  stopGenerating: (): void => generation.abort(),

  /** The result becomes the current model. Undefined if stopped before there was one. */
  async train(request: TrainingRequest, onStep: (point: TrainingPoint) => void): Promise<TrainingOutcome | undefined> {
    training = new AbortController();
    const { model, ...figures } = await trainModel(request, training.signal, onStep);
    if (figures.steps > 0) return { ...adopt(model), ...figures };
    model.dispose();
    return undefined;
  },

  stopTraining: (): void => training.abort(),
};

export type Lab = typeof lab;

expose(lab);
