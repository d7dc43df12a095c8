// The forward pass over cached sequences, in three stages with the host's patch decisions in between. Each stage takes
// any number of sequences. Where each adds a single id, a stage is the same ops every time, and a backend may replay them.
import { patchFeatures, type Route } from '@entropy-moe/moe-router';
import { CacheStep, documentEnds, packIds } from '@entropy-moe/nn';
import { joinRows, Replays, splitRows, type Tensor, tf } from '@entropy-moe/tensor';
import { offsetsOf } from '../batch.js';
import { partsOf, routeOf } from '../global.js';
import type { BltModel } from '../model.js';
import { giveWay } from './event-loop.js';
import { readLogits } from './read-logits.js';
import type { EncodedSpan, SequenceState, Stack } from './sequence-state.js';

/** Ids fed at once, which bounds the memory that a long text takes. */
export const CHUNK = 2048;

/** A sequence with the span that it has in hand. */
export interface HeldSpan extends EncodedSpan {
  state: SequenceState;
}

const replaysByModel = new WeakMap<BltModel, Replays>();

function replaysOf(model: BltModel): Replays {
  const replays = replaysByModel.get(model) ?? new Replays();
  replaysByModel.set(model, replays);
  return replays;
}

function cacheStep(states: SequenceState[], stack: Stack, endsDocument: ArrayLike<number>[]): CacheStep {
  const caches = states.map((state) => state.caches[stack]);
  return new CacheStep(caches, endsDocument);
}

/** Splits each of several packed tensors by sequence, and lists the parts sequence by sequence. */
function bySequence(packed: Tensor[], counts: number[]): Tensor[] {
  const split = packed.map((x) => splitRows(x, counts));
  return counts.flatMap((_, i) => split.map((parts) => parts[i]));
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
): Promise<HeldSpan[]> {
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
  const outputs = replaysOf(model).run(
    steady && forEncoder.steady ? `encode ${states.length} ${skips}` : undefined,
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
  for (const state of states) state.parts.push(outputs.splice(0, each));
  try {
    const known = ids.length === 1 ? states[0].nextEntropies?.subarray(ids[0], ids[0] + 1) : undefined;
    const entropies =
      known ?? (entropyTensor ? ((await entropyTensor.data()) as Float32Array) : new Float32Array(ids.length));
    const spans: HeldSpan[] = [];
    let end = 0;
    for (const [i, state] of states.entries()) {
      end += counts[i];
      const own = entropies.slice(end - counts[i], end);
      alone(state, () => spans.push(Object.assign(state.cut(rows[i], ends[i], own, endsPatch), { state })));
    }
    return spans;
  } finally {
    entropyTensor?.dispose();
  }
}

export const finishesPatch = ({ finished }: EncodedSpan): boolean => finished.lengths.length > 0;

/** Runs the global model on the patches that these spans finish. Returns their routes if asked; the caller disposes them. */
export function patchStage(model: BltModel, spans: HeldSpan[], withRoutes = false): Route[] {
  if (spans.length === 0) return [];
  const { encoder, global, decoder, config } = model;
  const states = spans.map(({ state }) => state);
  const all = (key: keyof EncodedSpan['finished']): number[] => spans.flatMap(({ finished }) => finished[key]);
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

  const outputs = tf.tidy(() => {
    const bytes = states[0].parts[0].map((_, n) => joinRows(states.flatMap((state) => state.finishedBytes(n))));
    return replaysOf(model).run(
      replayable ? `patch ${states.length}` : undefined,
      bytes.concat(step.pasts),
      [offsets, ...step.arrays, ...routerArrays.flatMap((arrays) => arrays ?? [])],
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
  });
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
export function decodeStage(model: BltModel, spans: HeldSpan[]): Tensor {
  const { decoder, config } = model;
  const states = spans.map(({ state }) => state);
  const ends = spans.map(({ endsDocument }) => endsDocument);
  const step = cacheStep(states, 'decoder', ends);
  // For each sequence in turn: its byte states, then its memory.
  const own: Tensor[] = [];
  const readList: number[] = [];
  let firstPatch = 0;
  for (const { state, reads } of spans) {
    own.push(state.parts.at(-1)?.at(-1) as Tensor, ...state.memory);
    for (const read of reads) readList.push(firstPatch + read);
    firstPatch += reads[reads.length - 1] + 1;
  }
  const reads = new Int32Array(readList);
  const outputs = replaysOf(model).run(
    step.steady ? `decode ${states.length}` : undefined,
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
