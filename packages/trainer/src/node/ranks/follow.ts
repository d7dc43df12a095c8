// Rank 0 reads the options, trains the entropy model and writes the folder. The other ranks get all they need from it.
import { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { listSources } from '@entropy-moe/data';
import type { Parameter } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor';
import type { ProcessGroup } from '../../group.js';
import { Run } from '../../run.js';
import { bytesOf } from '../corpus/cache.js';
import { Corpus, openCorpus } from '../corpus/corpus.js';
import { EntropyCache } from '../corpus/entropy-cache.js';
import { trainingSources } from '../corpus/held-out-files.js';
import { Corpora, listOf } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';
import { TrainingStopped, type TrainOptions, type TrainResult } from '../options.js';

/** What rank 0 announces before the main model's steps and after them; null if the run was stopped. */
type Start = { state: RunState; backend: string } | null;
type End = TrainResult | null;

/** Returns the value that rank 0 gave. */
export function announce<Message extends Start | End>(group: ProcessGroup, message?: Message): Message {
  const text = new TextEncoder().encode(JSON.stringify(message ?? null));
  const length = Int32Array.of(text.length);
  group.broadcast(bytesOf(length));
  const bytes = group.rank === 0 ? text : new Uint8Array(length[0]);
  group.broadcast(bytes);
  return JSON.parse(new TextDecoder().decode(bytes));
}

/** Gives every rank the values of rank 0. */
export async function shareValues(group: ProcessGroup, parameters: Parameter[]): Promise<void> {
  for (const parameter of group.size > 1 ? parameters : []) {
    const values = group.rank === 0 ? await parameter.read() : new Float32Array(parameter.size);
    group.broadcast(bytesOf(values));
    if (group.rank > 0) parameter.assign(values);
  }
}

/** The copy that rank 0 has cached if this rank can see it, or else one of its own. */
async function findCorpus({ data: facts }: RunState, { data, val, read }: TrainOptions, rank: number): Promise<Corpus> {
  const cached = Corpus.cached(facts);
  if (cached) return cached;
  // A held-out file that this node lacks cannot be among its training files.
  const heldOut: string[] = [];
  for (const source of listOf(val)) if (await listSources([source]).catch(() => false)) heldOut.push(source);
  const training = await trainingSources(listOf(data), heldOut, read);
  const corpus = await openCorpus(training.sources, { read: training.read });
  if (corpus.facts.digest === facts.digest) return corpus;
  corpus.close();
  const remedy = 'Give every node the same files, or set ENTROPY_MOE_CACHE to a folder that they share.';
  throw new InputError(`Rank ${rank} reads other data than rank 0. ${remedy}`);
}

/** `train` on every rank but 0. */
export async function follow(options: TrainOptions, group: ProcessGroup): Promise<TrainResult> {
  const start = announce<Start>(group);
  if (!start) throw new TrainingStopped('Stopped.');
  const { state, backend } = start;
  if (backend !== tf.getBackend()) {
    const problem = `Rank ${group.rank} has the ${tf.getBackend()} backend and rank 0 has ${backend}`;
    throw new InputError(`${problem}. Start one rank per device, and name the backend with --backend.`);
  }
  const config = state.settings.training;
  const corpus = await findCorpus(state, options, group.rank);
  const text = new Corpora(corpus, state.val ? corpus : undefined).split(state.settings).training;
  const model = new BltModel(state.model);
  let cache: EntropyCache | undefined;
  const openStore = async (): Promise<EntropyCache> => {
    cache = await EntropyCache.open(state.data.digest, text, model.entropyModel);
    return cache;
  };
  const run = new Run({ model, config, text, openStore, group, signal: options.signal }, state);
  try {
    await shareValues(group, [...model.parameters.list(), ...run.trainer.moments]);
    await run.train();
    const result = announce<End>(group);
    if (!result) throw new TrainingStopped('Stopped.');
    return result;
  } finally {
    run.dispose();
    model.dispose();
    cache?.close();
    corpus.close();
  }
}
