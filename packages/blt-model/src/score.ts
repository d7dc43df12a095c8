import { BOS, encode, InputError, kindOf, PAD, refuseUnknownOptions, type Text, VOCAB_SIZE } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import { targetLogProbs, tf } from '@entropy-moe/tensor';
import type { BltModel } from './model.js';
import { requireModel } from './require-model.js';
import { logSoftmax } from './sampling.js';
import { Session } from './session.js';

/** Ids fed at once, which bounds the memory that a long prompt takes. */
const CHUNK = 2048;

export interface TextScore {
  /** The mean over the text's bytes; 0 for an empty text. */
  lossNats: number;
  /** One per byte. */
  logProbs: number[];
  /** For BOS and each byte: the entropy model's uncertainty about the next byte, in nats. */
  entropies: number[];
  /** They cover BOS and the bytes. */
  patchLengths: number[];
  patchEntropies: number[];
  /** [layer][patch]: the chosen experts, best first. Empty for a dense model. */
  routes: number[][][];
}

const sum = (values: ArrayLike<number>): number => Array.from(values).reduce((a, b) => a + b, 0);

/** Scores BOS and the bytes of a text in one forward pass, and shows how they were patched and routed. */
export async function scoreText(model: BltModel, text: Text): Promise<TextScore> {
  requireModel(model, 'scoreText');
  const sequence = await model.sequence(encode(text));
  const batch = model.pack([sequence]);
  const targets = packIds([sequence.ids.subarray(1), Int32Array.of(PAD)]);
  const result = tf.tidy(() => {
    const { logits, routes } = model.forward(batch);
    return { logProbs: targetLogProbs(logits, targets), routes };
  });
  try {
    const logProbs = Array.from(await result.logProbs.data()).slice(0, -1);
    return {
      lossNats: logProbs.length > 0 ? -sum(logProbs) / logProbs.length : 0,
      logProbs,
      entropies: Array.from(sequence.entropies),
      patchLengths: batch.patches.lengths,
      patchEntropies: batch.patches.entropies,
      routes: await model.readRoutes(result.routes),
    };
  } finally {
    tf.dispose(result);
  }
}

/** Feeds ids, and returns the logits [V] that follow the last of them. */
export async function lastLogits(session: Session, ids: Int32Array): Promise<Float32Array> {
  for (let at = 0; ; at += CHUNK) {
    const { logits, routes } = await session.feed(ids.subarray(at, at + CHUNK));
    const values = at + CHUNK >= ids.length ? ((await logits.data()) as Float32Array) : undefined;
    tf.dispose([logits, routes]);
    if (values) return values.subarray(-VOCAB_SIZE);
  }
}

export interface ContinuationScores {
  /** For each continuation, the summed log-probability of its bytes given the prompt. */
  logProbs: number[];
  /** True if the prompt was cut from the left to fit the context. */
  truncated: boolean;
}

/**
 * Scores several continuations of one prompt, which is run only once. BOS, the prompt and the longest continuation
 * must fit in `maxContextBytes` (the model's `contextBytes` unless given), or the prompt loses its beginning.
 */
export async function scoreContinuations(
  model: BltModel,
  prompt: Text,
  continuations: Text[],
  options: { maxContextBytes?: number } = {},
): Promise<ContinuationScores> {
  requireModel(model, 'scoreContinuations');
  refuseUnknownOptions(options, ['maxContextBytes'], 'scoreContinuations');
  if (!Array.isArray(continuations)) {
    throw new InputError(`scoreContinuations needs a list of continuations, but got ${kindOf(continuations)}.`);
  }
  const { maxContextBytes = model.config.contextBytes } = options;
  const choices = continuations.map((text) => encode(text, { bos: false }));
  const promptIds = encode(prompt, { bos: false });
  const room = Math.max(0, maxContextBytes - 1 - Math.max(0, ...choices.map((ids) => ids.length)));
  const cut = Math.max(0, promptIds.length - room);
  const trunk = new Session(model);
  try {
    const first = logSoftmax(await lastLogits(trunk, packIds([Int32Array.of(BOS), promptIds.subarray(cut)])));
    const logProbs: number[] = [];
    for (const ids of choices) logProbs.push(ids.length > 0 ? first[ids[0]] + (await scoreBranch(trunk, ids)) : 0);
    return { logProbs, truncated: cut > 0 };
  } finally {
    trunk.dispose();
  }
}

/** The summed log-probability of all ids but the first, on a fork of the session. */
async function scoreBranch(trunk: Session, ids: Int32Array): Promise<number> {
  const branch = trunk.fork();
  try {
    let total = 0;
    for (let at = 0; at < ids.length - 1; at += CHUNK) {
      const targets = ids.subarray(at + 1, at + 1 + CHUNK);
      const { logits, routes } = await branch.feed(ids.subarray(at, at + targets.length));
      const logProbs = targetLogProbs(logits, targets);
      total += sum(await logProbs.data());
      tf.dispose([logits, routes, logProbs]);
    }
    return total;
  } finally {
    branch.dispose();
  }
}
