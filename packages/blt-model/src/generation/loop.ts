// The decoding loop. The library, the command, `eval` and the server all generate through it.
import { BYTE_OFFSET, InputError, VOCAB_SIZE } from '@entropy-moe/core';
import { readsAreSlow, tf } from '@entropy-moe/tensor/lean';
import { type Assessment, assess } from '../confidence/assess.js';
import { logSoftmax } from '../decoding/log-softmax.js';
import { Session } from '../decoding/session.js';
import { CHUNK } from '../decoding/stages.js';
import type { BltModel } from '../model.js';
import { brokenLogits } from '../require-model.js';
import { candidateIds, sampleId } from './sampling.js';
import { checkSettings, type DecodeSettings } from './settings.js';
import { sourceFor } from './sources.js';
import { StopFilter } from './stops.js';

/** `stop`: the model ended the text, or wrote a stop string. `length`: the limit cut it. */
export type FinishReason = 'stop' | 'length';

/** A generated id, with the model's log-probability of every id at that step. */
export interface ScoredId {
  id: number;
  /** [V]: the model's log-probability of every id in this place, before processors, temperature and cuts. */
  logProbs: Float32Array;
}

/** The next ids from `decodeIds`. The last of them comes with `end`. */
export interface DecodedIds {
  ids: ScoredId[];
  /** Only on the last. `generated` includes a stop string, whose ids are never yielded. */
  end?: { finishReason: FinishReason; generated: number } & Assessment;
}

/** Prompt ids that a CPU takes at once. A size that followed the clock would change the rounding from run to run. */
const CPU_CHUNK = 512;
/** Ids that are yielded at once to a caller that is in no hurry. */
const PIECE = 256;

async function allLogits(session: Session, ids: Int32Array): Promise<Float32Array> {
  const { logits, routes } = await session.feed(ids);
  return (logits.data() as Promise<Float32Array>).finally(() => tf.dispose([logits, routes]));
}

/** Feeds ids, and returns the log-probabilities after each of them, or after the `last` alone. */
async function logProbsAfter(session: Session, ids: Int32Array, last: boolean): Promise<Float32Array[]> {
  const values = await (last ? session.next(ids) : allLogits(session, ids));
  return Array.from({ length: values.length / VOCAB_SIZE }, (_, t) => {
    const logProbs = logSoftmax(values.subarray(t * VOCAB_SIZE, (t + 1) * VOCAB_SIZE));
    if (Number.isNaN(logProbs[0])) throw brokenLogits('the prompt cannot be read');
    return logProbs;
  });
}

function processed(
  logProbs: Float32Array,
  generated: number[],
  settings: Pick<DecodeSettings, 'logitProcessors' | 'sampling'>,
): Float32Array {
  const { logitProcessors = [], sampling } = settings;
  // Broken logits are the model's fault, and `sampleId` says so.
  if (logitProcessors.length === 0 || Number.isNaN(logProbs[0])) return logProbs;
  const logits = logProbs.slice();
  for (const process of logitProcessors) process(logits, generated);
  let best = Number.NEGATIVE_INFINITY;
  for (const id of candidateIds(sampling)) best = Math.max(best, logits[id]);
  if (Number.isFinite(best) && !logits.includes(Number.NaN)) return logits;
  const problem = best === Number.NEGATIVE_INFINITY ? 'ruled out every id' : 'gave NaN or infinity';
  throw new InputError(
    `The logit processors ${problem} after ${generated.length} bytes. Leave one with a finite score.`,
  );
}

/**
 * Continues `prompt`, which begins with BOS and is taken as it is. Under the `aligned` and `labels` templates, it answers
 * the turns in it, with one of the whole answers that the template finds. Yields ids as soon as they cannot be part of a
 * stop string, the one that ends the text too. Loops on one model that write byte by byte at the same time are decoded
 * together, and all give way to the event loop. Leaving early frees the caches.
 */
export async function* decodeIds(
  model: BltModel,
  prompt: Int32Array,
  settings: DecodeSettings,
): AsyncGenerator<DecodedIds> {
  const { maxBytes, random, stops = [], signal, scorePrompt = false, constraint, minConfidence, idsOnly } = settings;
  checkSettings(model.config, settings);
  const { template } = model.config;
  const mostIds = constraint ? maxBytes + 1 : maxBytes;
  const spelling = template?.spelling;
  // Nothing can follow a whole answer.
  const sampling = spelling ? { ...settings.sampling, stopAtEos: true, inTurn: true } : settings.sampling;
  signal?.throwIfAborted();
  const session = Session.forLogits(model);
  try {
    let logProbs: Float32Array = new Float32Array(0);
    const chunk = readsAreSlow() ? CHUNK : CPU_CHUNK;
    for (let at = 0; at < prompt.length && (scorePrompt || (mostIds > 0 && !spelling)); at += chunk) {
      const rows = await logProbsAfter(session, prompt.subarray(at, at + chunk), !scorePrompt);
      signal?.throwIfAborted();
      logProbs = rows[rows.length - 1];
      if (!scorePrompt || at + 1 === prompt.length) continue;
      yield { ids: Array.from(prompt.subarray(at + 1, at + 1 + chunk), (id, t) => ({ id, logProbs: rows[t] })) };
    }

    const source = mostIds > 0 ? await sourceFor(model, prompt, { session, logProbs }, settings) : undefined;
    const logitProcessors = [...(settings.logitProcessors ?? []), ...(source?.restrict ? [source.restrict] : [])];
    const held = new StopFilter<ScoredId>(stops);
    const generated: number[] = [];
    const ready: ScoredId[] = [];
    let [hasEnded, logProb] = [false, 0];
    while (source) {
      const scores = (sampling.temperature === 0 && source.peaks) || source.logProbs;
      const id = sampleId(processed(scores, generated, { logitProcessors, sampling }), sampling, random);
      logProb = source.totalWith(id);
      generated.push(id);
      hasEnded = held.push(id, { id, logProbs: source.logProbs }) || id < BYTE_OFFSET;
      if (hasEnded || generated.length === mostIds) break;
      ready.push(...held.release());
      if (ready.length >= (idsOnly ? PIECE : 1) && !minConfidence) yield { ids: ready.splice(0) };
      await source.push(id);
      signal?.throwIfAborted();
    }
    const assessment = assess(
      template,
      prompt,
      { ids: generated, logProb, hasEnded, answers: source?.answers },
      settings,
    );
    yield {
      ids: assessment.withheld ? [] : [...ready, ...held.release(true)],
      end: {
        finishReason: hasEnded ? 'stop' : 'length',
        generated: Math.min(maxBytes, generated.length),
        ...assessment,
      },
    };
  } finally {
    session.dispose();
  }
}
