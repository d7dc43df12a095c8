import {
  type BltModel,
  complete,
  countParameters,
  describeParameters,
  type GeneratedByte,
  type GenerateOptions,
  loadModelFromUrl,
  scoreText,
} from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { expose } from 'comlink';
import type { Analysis, ChosenFile, ModelFacts, TrainingOutcome, TrainingPoint, TrainingRequest } from '../messages.js';
import { chooseBackend, held, jobsEnded, runJob, startBackend } from './backend.js';
import { modelFromFiles, modelToZip } from './files.js';
import { chooseForTraining, trainModel } from './train.js';

/** Generated text goes to the page this often. Drawing each byte would take longer than making it. */
const FRAME_MS = 30;

let generation = new AbortController();
let training: AbortController | undefined;
held.interrupt = (): void => generation.abort();

function withModel<T>(work: (model: BltModel) => Promise<T>): Promise<T> {
  const { model } = held;
  if (!model) throw new InputError('There is no model yet. Open a model folder, or train one.');
  return runJob(() => work(model));
}

async function adopt(model: BltModel): Promise<ModelFacts> {
  const [old, { config }] = [held.model, model];
  held.model = model;
  jobsEnded().then(() => old?.dispose());
  if (!training) await chooseBackend({ task: 'generate', config });
  return { config, size: describeParameters(countParameters(config)) };
}

async function analyze(model: BltModel, bytes: Uint8Array): Promise<Analysis> {
  const score = await scoreText(model, bytes);
  const inBits = (nats: number): number => nats / Math.LN2;
  const patching = { ...model.config.patching, threshold: inBits(model.config.patching.threshold) };
  const [entropies, patchEntropies] = [score.entropies.map(inBits), score.patchEntropies.map(inBits)];
  return { ...score, entropies, patchEntropies, bytes, config: { ...model.config, patching } };
}

const lab = {
  startBackend,

  /** Takes the files of a model, or the address of its folder. */
  open: async (source: ChosenFile[] | string): Promise<ModelFacts> =>
    adopt(await runJob(() => (typeof source === 'string' ? loadModelFromUrl(source) : modelFromFiles(source)))),

  zip: (): Promise<Blob> => withModel(modelToZip),

  analyze: (bytes: Uint8Array): Promise<Analysis> => withModel((model) => analyze(model, bytes)),

  /** Calls `onText` with the characters that have been completed since, and the bytes so far. */
  generate(prompt: string, options: GenerateOptions, onText: (text: string, bytes: number) => void): Promise<void> {
    generation = new AbortController();
    const { signal } = generation;
    return withModel(async (model) => {
      let [unsent, bytes, sentAt] = ['', 0, 0];
      async function onByte({ text }: GeneratedByte): Promise<void> {
        unsent += text;
        bytes++;
        if (performance.now() - sentAt < FRAME_MS) return;
        await onText(unsent, bytes);
        [unsent, sentAt] = ['', performance.now()];
      }
      await complete(model, prompt, { ...options, signal, onByte }).catch((error) => {
        if (!signal.aborted) throw error;
      });
      await onText(unsent, bytes);
    });
  },

  stopGenerating: (): void => generation.abort(),

  /** The result becomes the current model. Undefined if stopped before there was one. */
  async train(request: TrainingRequest, onStep: (point: TrainingPoint) => void): Promise<TrainingOutcome | undefined> {
    training = new AbortController();
    const { signal } = training;
    const { model, ...figures } = await chooseForTraining(request)
      .then(() => trainModel(request, signal, onStep))
      .finally(() => {
        training = undefined;
      });
    if (figures.steps > 0) return { ...(await adopt(model)), ...figures };
    model.dispose();
    return undefined;
  },

  stopTraining: (): void => training?.abort(),
};

export type Lab = typeof lab;

expose(lab);
