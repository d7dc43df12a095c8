import {
  type BltModel,
  type Completion,
  complete,
  countParameters,
  describeParameters,
  type GeneratedByte,
  type GenerateOptions,
  loadModelFromFiles,
  scoreText,
  showAnswer,
} from '@entropy-moe/blt-model';
import { encode, InputError } from '@entropy-moe/core';
import { expose } from 'comlink';
import type { Analysis, ChosenFile, ModelFacts, TrainingOutcome, TrainingPoint, TrainingRequest } from '../messages.js';
import { backendReady, chooseBackend, held, jobsEnded, runJob, startBackend } from './backend.js';
import { describeExamples } from './examples.js';
import { filesOfModel, findModels, zip } from './files.js';
import { train } from './train.js';

/** Generated text goes to the page this often. Drawing each byte would take longer than making it. */
const FRAME_MS = 30;
const ALTERNATIVES = 5;

let generation = new AbortController();
let training: AbortController | undefined;
held.interrupt = (): void => generation.abort();

function withModel<T>(work: (model: BltModel) => Promise<T>): Promise<T> {
  const { model } = held;
  if (!model) throw new InputError('There is no model yet. Open one, or train one.');
  return runJob(() => work(model));
}

/** Runs until `stopGenerating`, and then gives undefined. */
function stoppable<T>(work: (model: BltModel, signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
  generation = new AbortController();
  const { signal } = generation;
  return withModel((model) =>
    work(model, signal).catch((error) => (signal.aborted ? undefined : Promise.reject(error))),
  );
}

async function open(files: ChosenFile[]): Promise<ModelFacts> {
  const model = await runJob(() => loadModelFromFiles(files));
  const [old, { config }] = [held.model, model];
  generation.abort();
  held.model = model;
  jobsEnded().then(() => old?.dispose());
  if (!training) await chooseBackend({ task: 'generate', config });
  const counts = countParameters(config);
  const isFloat32 = files.reduce((sum, { data }) => sum + data.size, 0) >= 4 * counts.all;
  return { config, size: describeParameters(counts), isFloat32 };
}

async function read(model: BltModel, text: string): Promise<Omit<Analysis, 'config'>> {
  if (!model.config.template) return { ...(await scoreText(model, text)), ids: encode(text) };
  const { text: answer } = await complete(model, text);
  return { ...(await showAnswer(model, text, answer)), answer };
}

async function analyze(model: BltModel, text: string): Promise<Analysis> {
  const score = await read(model, text);
  const inBits = (nats: number): number => nats / Math.LN2;
  const patching = { ...model.config.patching, threshold: inBits(model.config.patching.threshold) };
  const [entropies, patchEntropies] = [score.entropies.map(inBits), score.patchEntropies.map(inBits)];
  return { ...score, entropies, patchEntropies, config: { ...model.config, patching } };
}

const lab = {
  startBackend,
  findModels,
  describeExamples,
  zip,
  /** Makes this the model in use. The last one stays if it cannot be read. */
  open,

  inInt8: (): Promise<ChosenFile[]> => withModel((model) => filesOfModel(model, { dtype: 'int8' })),

  analyze: (text: string): Promise<Analysis> => withModel((model) => analyze(model, text)),

  /** Calls `onText` with the characters that have been completed since, and the bytes so far. */
  generate: (prompt: string, options: GenerateOptions, onText: (text: string, bytes: number) => void): Promise<void> =>
    stoppable(async (model, signal) => {
      let [unsent, bytes, sentAt] = ['', 0, 0];
      async function onByte({ text }: GeneratedByte): Promise<void> {
        unsent += text;
        bytes++;
        if (performance.now() - sentAt < FRAME_MS) return;
        await onText(unsent, bytes);
        [unsent, sentAt] = ['', performance.now()];
      }
      await complete(model, prompt, { ...options, signal, onByte }).finally(() => onText(unsent, bytes));
    }),

  /** The answer that the command gives, and a wider search's `answers`. */
  answer: (prompt: string): Promise<Completion | undefined> =>
    stoppable(async (model, signal) => {
      const answer = await complete(model, prompt, { signal });
      return { ...answer, answers: (await complete(model, prompt, { signal, best: ALTERNATIVES })).answers };
    }),

  stopGenerating: (): void => generation.abort(),

  async train(request: TrainingRequest, onStep: (point: TrainingPoint) => void): Promise<TrainingOutcome | undefined> {
    if (training) throw new InputError('Another model is being trained. Wait for it, or stop it.');
    training = new AbortController();
    try {
      await backendReady();
      return await train(request, training.signal, onStep);
    } finally {
      training = undefined;
    }
  },

  stopTraining: (): void => training?.abort(),
};

export type Lab = typeof lab;

expose(lab);
