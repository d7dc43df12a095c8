// Rank 0 reads the options, trains the entropy model and writes the folder. The other ranks get all they need from it.
import { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { listSources } from '@entropy-moe/data';
import { tf } from '@entropy-moe/tensor';
import { bytesOf } from '@entropy-moe/tensor-files';
import type { ProcessGroup } from '../../optimize/group.js';
import { Run } from '../../run/run.js';
import { ShardService } from '../../shards/service.js';
import { ShardedUpdater } from '../../shards/sharded-updater.js';
import { Corpus, openCorpus } from '../corpus/corpus.js';
import { EntropyCache } from '../corpus/entropy-cache.js';
import { trainingSources } from '../corpus/held-out-files.js';
import { Corpora, listOf } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';
import { TrainingStopped, type TrainOptions, type TrainResult } from '../plan/options.js';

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
  // Only rank 0 reads what is held out, so any corpus can stand in for it.
  const data = new Corpora(corpus, state.val ? corpus : undefined).dataset(state.settings);
  const model = new BltModel(state.model);
  let cache: EntropyCache | undefined;
  const openStore = async (): Promise<EntropyCache> => {
    cache = await EntropyCache.open(state.data.digest, data.training, model.entropyModel);
    return cache;
  };
  const shards = new ShardedUpdater(model, config, group);
  const service = new ShardService(model, shards);
  const serve = (): Promise<void> => service.serve();
  const run = new Run(
    { model, config, data, openStore, group, makeUpdater: () => shards, signal: options.signal, onProgress: serve },
    state,
  );
  try {
    await service.handOut(state.stepsDone);
    await serve();
    await run.train();
    await serve();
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
