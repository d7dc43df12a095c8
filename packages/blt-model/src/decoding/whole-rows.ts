// Rows that are read once and never continued need no caches. Those that are asked for in one turn of the event loop are
// packed end to end as in training, so that one pass over the weights serves hundreds of them. A row's logits do not
// depend on which others happen to share its pass.
import { VOCAB_SIZE } from '@entropy-moe/core';
import { softmaxEntropy, type Tensor, tf, withRowwise } from '@entropy-moe/tensor/lean';
import { offsetsOf } from '../batch.js';
import { usesEntropies } from '../config.js';
import type { BltModel } from '../model.js';
import { nextTurn } from './event-loop.js';
import { CHUNK } from './stages.js';

interface Request {
  ids: Int32Array;
  resolve(logits: Float32Array): void;
  reject(error: unknown): void;
}

function valuesOf(compute: () => Tensor): Promise<Float32Array> {
  const tensor = withRowwise(true, () => tf.tidy(compute));
  return (tensor.data() as Promise<Float32Array>).finally(() => tensor.dispose());
}

async function answer(model: BltModel, requests: Request[]): Promise<void> {
  const rows = requests.map(({ ids }) => ids);
  const offsets = offsetsOf(rows.map(({ length }) => length));
  const part = (values: Float32Array, i: number, each: number): Float32Array =>
    values.subarray(each * offsets[i], each * offsets[i + 1]);
  const entropies = usesEntropies(model.config)
    ? await valuesOf(() => softmaxEntropy(model.entropyModel.forward(rows)))
    : new Float32Array(offsets[rows.length]);
  const batch = model.pack(rows.map((ids, i) => ({ ids, entropies: part(entropies, i, 1) })));
  const logits = await valuesOf(() => model.forward(batch).logits);
  for (const [i, { resolve }] of requests.entries()) resolve(part(logits, i, VOCAB_SIZE));
}

/** A model has a queue for as long as it is being worked off. */
const queues = new WeakMap<BltModel, Request[]>();

async function workOff(model: BltModel, queue: Request[]): Promise<void> {
  do {
    await new Promise<void>(nextTurn);
    let [count, length] = [0, 0];
    while (count < queue.length && (count === 0 || length + queue[count].ids.length <= CHUNK))
      length += queue[count++].ids.length;
    const requests = queue.splice(0, count);
    await answer(model, requests).catch((error) => {
      for (const { reject } of requests) reject(error);
    });
  } while (queue.length > 0);
  queues.delete(model);
}

/** The logits [T·V] after each id of a row, which holds no PAD. A row of over `CHUNK` ids belongs in a session. */
export function rowLogits(model: BltModel, ids: Int32Array): Promise<Float32Array> {
  return new Promise((resolve, reject) => {
    const request = { ids, resolve, reject };
    if (queues.get(model)?.push(request)) return;
    const queue = [request];
    queues.set(model, queue);
    void workOff(model, queue);
  });
}
