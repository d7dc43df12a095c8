// The forward pass over cached sequences, in three stages with the host's patch decisions in between. Each stage takes
// any number of sequences. Where each adds a single id, a stage is the same ops every time, and a backend may replay them.
import { patchFeatures, type Route } from '@entropy-moe/moe-router';
import { CacheStep, documentEnds, packIds } from '@entropy-moe/nn';
import {
  type HostArray,
  joinRows,
  Replays,
  share,
  splitRows,
  type Tensor,
  tf,
  withRowwise,
} from '@entropy-moe/tensor/lean';
import { offsetsOf } from '../batch.js';
import { partsOf, routeOf } from '../global.js';
import type { BltModel } from '../model.js';
import { giveWay } from './event-loop.js';
import { readLogits, valuesOf } from './read-logits.js';
import type { EncodedSpan, SequenceState, Stack } from './sequence-state.js';

/** Ids fed at once, which bounds the memory that a long text takes. */
export const CHUNK = 2048;

/** A span of at most so many ids gets the very same logits whatever other such spans are computed with it. */
export const SHORT_SPAN = 64;

const replaysByModel = new WeakMap<BltModel, Replays>();

const keys: Record<Stack, string[]> = { entropyModel: [], encoder: [], global: [], decoder: [] };

/** Of a stage, by its first stack. A string that is made anew has to be hashed anew. */
function keyOf(stack: Stack, { length }: SequenceState[]): string {
  keys[stack][length] ??= `${stack} ${length}`;
  return keys[stack][length];
}

const isShort = ({ length }: ArrayLike<number>): boolean => length <= SHORT_SPAN;

/** `Replays.run` for the ops of one stage, on spans with these flags. */
function runOps(model: BltModel, spans: Uint8Array[], ...stage: Parameters<Replays['run']>): Tensor[] {
  let replays = replaysByModel.get(model);
  if (!replays) {
    replays = new Replays();
    replaysByModel.set(model, replays);
  }
  return withRowwise(spans.every(isShort), () => replays.run(...stage));
}

function cacheStep(states: SequenceState[], stack: Stack, endsDocument: ArrayLike<number>[]): CacheStep {
  const caches = states.map((state) => state.caches[stack]);
  return new CacheStep(caches, endsDocument);
}

/** `flat`, which V8 runs many times slower than this. */
function joined<Item>(lists: Item[][]): Item[] {
  const all: Item[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

/** Splits each of several packed tensors by sequence, and lists the parts sequence by sequence. */
function bySequence(packed: Tensor[], counts: number[]): Tensor[] {
  const split = packed.map((x) => splitRows(x, counts));
  return joined(counts.map((_, i) => split.map((parts) => parts[i])));
}

/** The host's part of a stage for one sequence. A failure ends that sequence, and the stage goes on for the others. */
function alone(state: SequenceState, work: () => void): void {
  try {
    work();
  } catch (error) {
    state.fail(error);
  }
}

const packed = (rows: Int32Array[]): Int32Array => (rows.length === 1 ? rows[0] : packIds(rows));

/** Runs the entropy model and the encoder on each sequence's next ids, and cuts those into patches. One that fails gets no span. */
export async function encodeStage(
  model: BltModel,
  states: SequenceState[],
  rows: Int32Array[],
  endsPatch = false,
): Promise<EncodedSpan[]> {
  if (rows.some(({ length }) => length === 0)) throw new Error('A session must be fed at least one id');
  const { entropyModel, encoder, config } = model;
  const ends = rows.map(documentEnds);
  const counts = rows.map(({ length }) => length);
  const ids = packed(rows);
  const hashRows = packed(states.map((state, i) => state.hash(rows[i])));
  const skips = states.every(({ skipsEntropies }) => skipsEntropies);
  const forEntropy = skips ? undefined : cacheStep(states, 'entropyModel', ends);
  const { pasts: entropyPasts = [], arrays: entropyArrays = [], steady = true } = forEntropy ?? {};
  const forEncoder = cacheStep(states, 'encoder', ends);
  const outputs = runOps(
    model,
    ends,
    steady && forEncoder.steady ? keyOf(skips ? 'encoder' : 'entropyModel', states) : undefined,
    entropyPasts.concat(forEncoder.pasts),
    [ids, hashRows].concat(entropyArrays as Int32Array[], forEncoder.arrays as Int32Array[]),
    (pasts) => {
      const cut = entropyPasts.length;
      const [entropies, first] = forEntropy?.run(pasts.slice(0, cut), (attend) =>
        entropyModel.entropyTensor(ids, attend),
      ) ?? [undefined, []];
      const [bytes, second] = forEncoder.run(pasts.slice(cut), (attend) =>
        encoder.encode(encoder.embed(ids, hashRows), attend),
      );
      return [
        ...first,
        ...second,
        ...bySequence(bytes, counts),
        ...(entropies ? [tf.reshape(entropies, [-1, 1])] : []),
      ];
    },
  );
  const entropyTensor = forEntropy && outputs.pop();
  forEntropy?.commit(outputs, config.entropyModel.layers);
  forEncoder.commit(outputs, config.encoder.layers);
  const each = outputs.length / states.length;
  for (let i = 0; i < states.length; i++) states[i].parts.push(outputs.slice(i * each, (i + 1) * each));
  try {
    const known = ids.length === 1 ? states[0].nextEntropies?.subarray(ids[0], ids[0] + 1) : undefined;
    const entropies = known ?? (entropyTensor ? await valuesOf(entropyTensor) : new Float32Array(ids.length));
    const spans: EncodedSpan[] = [];
    for (let i = 0, start = 0; i < states.length; start += counts[i++]) {
      const own = entropies.slice(start, start + counts[i]);
      alone(states[i], () => spans.push(states[i].cut(rows[i], ends[i], own, endsPatch)));
    }
    return spans;
  } finally {
    entropyTensor?.dispose();
  }
}

export const finishesPatch = ({ finished }: EncodedSpan): boolean => finished.lengths.length > 0;

/** Runs the global model on the patches that these spans finish. Returns their routes if asked; the caller disposes them. */
export function patchStage(model: BltModel, spans: EncodedSpan[], withRoutes = false): Route[] {
  if (spans.length === 0) return [];
  const { encoder, global, decoder, config } = model;
  const states = spans.map(({ state }) => state);
  const all = (key: keyof EncodedSpan['finished']): number[] => joined(spans.map(({ finished }) => finished[key]));
  const lengths = all('lengths');
  const offsets = offsetsOf(lengths);
  const features = patchFeatures(
    { lengths, entropies: all('entropies'), keys: all('keys'), hashes: all('hashes') },
    config.moe.scale,
  );
  const ends = spans.map(({ finished }) => finished.endsDocument);
  const step = cacheStep(states, 'global', ends);
  const routerArrays = global.expertLayers.map(({ router }) => router.hostArrays?.(features));
  const replayable = step.steady && !(withRoutes && routerArrays.length > 0) && !routerArrays.includes(undefined);
  const routeTensors = withRoutes ? 3 * routerArrays.length : 0;

  const bytes = tf.tidy(() =>
    states[0].parts[0].map((_, n) => share(joinRows(joined(states.map((state) => state.finishedBytes(n)))))),
  );
  let outputs: Tensor[];
  try {
    outputs = runOps(
      model,
      spans.map(({ endsDocument }) => endsDocument),
      replayable ? keyOf('global', states) : undefined,
      bytes.concat(step.pasts),
      joined<HostArray>([[offsets], step.arrays, ...routerArrays.map((arrays) => arrays ?? [])]),
      (inputs) => {
        const pooled = encoder.pool(inputs.slice(0, bytes.length), offsets);
        const [{ states: patches, routes }, caches] = step.run(inputs.slice(bytes.length), (attend) =>
          global.forward(pooled, features, attend),
        );
        const vectors = ends.map(({ length }) => length * config.crossAttentionK);
        const routed = routes.flatMap(partsOf);
        return [...routed.slice(0, routeTensors), ...caches, ...bySequence(decoder.remember(patches), vectors)];
      },
    );
  } finally {
    for (const tensor of bytes) tensor.dispose();
  }
  const routes = Array.from({ length: routeTensors / 3 }, () => routeOf(outputs.splice(0, 3)));
  step.commit(outputs, config.global.layers);
  const each = outputs.length / states.length;
  for (const span of spans) {
    const fresh = outputs.splice(0, each);
    alone(span.state, () => span.state.remember(span, fresh));
    if (span.state.ended) tf.dispose(fresh);
  }
  return routes;
}

/** The next-id logits [T, V] of all the spans, packed end to end. The caller disposes them. */
export function decodeStage(model: BltModel, spans: EncodedSpan[]): Tensor {
  const { decoder, config } = model;
  const states = spans.map(({ state }) => state);
  const ends = spans.map(({ endsDocument }) => endsDocument);
  const step = cacheStep(states, 'decoder', ends);
  // For each sequence in turn: its byte states, then its memory.
  const own: Tensor[] = [];
  const readList: number[] = [];
  let firstPatch = 0;
  for (const { state, reads } of spans) {
    const part = state.parts[state.parts.length - 1];
    own.push(part[part.length - 1]);
    for (const tensor of state.memory) own.push(tensor);
    for (const read of reads) readList.push(firstPatch + read);
    firstPatch += reads[reads.length - 1] + 1;
  }
  const reads = new Int32Array(readList);
  const outputs = runOps(
    model,
    ends,
    step.steady ? keyOf('decoder', states) : undefined,
    own.concat(step.pasts),
    [reads, ...step.arrays],
    (inputs) => {
      const each = own.length / states.length;
      const [bytes, ...memory] = Array.from({ length: each }, (_, n) =>
        joinRows(states.map((_, i) => inputs[i * each + n])),
      );
      const [logits, caches] = step.run(inputs.slice(own.length), (attend) =>
        decoder.forward(bytes, memory, reads, attend),
      );
      return [...caches, logits];
    },
  );
  step.commit(outputs, config.decoder.layers);
  for (const span of spans) alone(span.state, () => span.state.release(span));
  return outputs[0];
}

/** Throws what has ended one of the sequences, if anything has, after disposing `held`. */
function requireGoing(states: SequenceState[], held: (Tensor | Route)[] = []): void {
  const ended = states.find(({ ended }) => ended)?.ended;
  if (!ended) return;
  tf.dispose(held);
  throw ended.error;
}

/** Takes each sequence's next ids through all three stages. The caller disposes `logits` and `routes`. */
export async function feedTogether(
  model: BltModel,
  states: SequenceState[],
  rows: Int32Array[],
  { withRoutes = false, endsPatch = false } = {},
): Promise<{ logits: Tensor; routes: Route[]; spans: EncodedSpan[] }> {
  await giveWay();
  requireGoing(states);
  const spans = await encodeStage(model, states, rows, endsPatch);
  await giveWay();
  requireGoing(states);
  const routes = patchStage(model, spans.filter(finishesPatch), withRoutes);
  requireGoing(states, routes);
  const logits = decodeStage(model, spans);
  requireGoing(states, [logits, ...routes]);
  return { logits, routes, spans };
}

/** Feeds any number of ids, and returns the logits [V] that follow the last of them. */
export async function logitsAfter(model: BltModel, state: SequenceState, ids: Int32Array): Promise<Float32Array> {
  for (let at = 0; ; at += CHUNK) {
    const { logits } = await feedTogether(model, [state], [ids.subarray(at, at + CHUNK)]);
    if (at + CHUNK >= ids.length) return readLogits(model, [state], logits);
    logits.dispose();
  }
}
