// Finds out whether one backend can do some work, and how fast.
import { BltModel, generateStream, Session } from '@entropy-moe/blt-model';
import { BYTE_OFFSET, messageOf, Random, VOCAB_SIZE } from '@entropy-moe/core';
import * as ops from '@entropy-moe/tensor';
import { type BackendInfo, type Precision, type Tensor, tf } from '@entropy-moe/tensor';
import { selfTest } from './self-test.js';
import { footprintOf, standInFor, USUAL_BATCH_BYTES } from './stand-in.js';
import type { Work } from './work.js';

/** The time of one round, and some results of the same inputs on every backend; or why there are none. */
export type Trial = { seconds: number; results: number[] } | { problem: string };

/** One round of work, which returns results to compare. */
type Round = (precision: Precision) => Promise<ArrayLike<number>>;

const ROW_BYTES = 256;
const GENERATED_BYTES = 24;
/** Rounds in float32 whose results count. The first compiles shaders, and the second shows what an update did. */
const CHECKED_ROUNDS = 2;
const MOST_ROUNDS = 7;
const ENOUGH_SECONDS = 1.5;

function randomIds(count: number, seed: number): Int32Array {
  const random = new Random('trial', seed);
  return Int32Array.from({ length: count }, () => BYTE_OFFSET + random.integer(VOCAB_SIZE - BYTE_OFFSET));
}

/** Steps with Muon and AdamW, as the presets take them. Its moments are added to `held`. */
function training(model: BltModel, bytes: number, held: Tensor[]): Round {
  const length = Math.min(bytes, ROW_BYTES);
  const rows = Array.from({ length: Math.ceil(bytes / length) }, (_, row) => {
    const ids = randomIds(length + 1, row);
    return { ids: ids.slice(0, -1), targets: ids.slice(1), entropies: new Float32Array(length) };
  });
  const slots = model.trainable.map(({ value, shape, sparse, optimizer }) => {
    const [mean, variance] = [0, 1].map(() => tf.tidy(() => tf.variable(tf.zeros(shape))));
    held.push(mean, variance);
    return { value, mean, variance, sparse, optimizer, learningRate: 1e-3, weightDecay: 0.1 };
  });
  let step = 0;
  return async (precision) => {
    const { value, gradients } = ops.valueAndGradients(
      () => ops.withPrecision(precision, () => model.loss(rows).total),
      slots.map((slot) => slot.value),
    );
    try {
      const all = slots.map((slot, i) => ({ ...slot, gradient: gradients[i] }));
      const [forAdamW, others] = ['adamw', 'muon'].map((name) => all.filter(({ optimizer }) => optimizer === name));
      const [loss] = await value.data();
      const settings = { step: ++step, beta1: 0.9, beta2: 0.95, epsilon: 1e-8, clipNorm: 0, others };
      const norm = ops.adamW(forAdamW, settings);
      const [length] = await norm.data().finally(() => norm.dispose());
      ops.muon(others, { momentum: 0.9, gradientScale: 1, precision });
      return [loss, length];
    } finally {
      tf.dispose([value, gradients]);
    }
  };
}

async function scoring(model: BltModel): ReturnType<Round> {
  const session = new Session(model);
  return session.next(randomIds(USUAL_BATCH_BYTES, 0)).finally(() => session.dispose());
}

async function generating(model: BltModel): ReturnType<Round> {
  let last: ArrayLike<number> = [];
  const options = { maxBytes: GENERATED_BYTES, seed: 0, stopAtEos: false };
  for await (const { logProbs } of generateStream(model, '', options)) last = logProbs;
  return last;
}

async function time({ task, config, precision, batchBytes = USUAL_BATCH_BYTES }: Work): Promise<Trial> {
  const model = new BltModel(standInFor(config));
  const held: Tensor[] = [];
  try {
    model.parameters.initialize(0);
    const bytes = Math.ceil(Math.min(batchBytes, 2 * USUAL_BATCH_BYTES));
    const round: Round =
      task === 'train' ? training(model, bytes, held) : () => (task === 'score' ? scoring : generating)(model);
    const usual = precision ?? (ops.bfloat16Support() === 'fast' ? 'bfloat16' : 'float32');
    const results: number[] = [];
    for (let i = 0; i < CHECKED_ROUNDS; i++) results.push(...Array.from(await round('float32')));
    if (!results.every(Number.isFinite)) return { problem: 'its results are not finite' };
    const times: number[] = [];
    while (times.length < MOST_ROUNDS && tf.util.sum(times) < ENOUGH_SECONDS) {
      const began = performance.now();
      await round(usual);
      times.push((performance.now() - began) / 1000);
    }
    return { seconds: times.sort((a, b) => a - b)[Math.floor((times.length - 1) / 2)], results };
  } finally {
    tf.dispose(held);
    model.dispose();
  }
}

/** No backend says how much memory it has, so the real tensors are tried. */
async function checkRoom(shapes: number[][]): Promise<void> {
  const held: Tensor[] = [];
  try {
    for (const shape of shapes) held.push(tf.fill(shape, 1));
    // A device reports a lack of memory at the next read.
    held.push(tf.fill([1], 1));
    await held[shapes.length].data();
  } finally {
    tf.dispose(held);
  }
}

/** Starts a backend and tries the work on it. Which backend is active afterwards is not defined. */
export async function runTrial(start: () => Promise<BackendInfo>, work: Work): Promise<Trial> {
  try {
    const { name, hardwareGpu } = await start();
    if (work.precision === 'bfloat16' && ops.bfloat16Support() === 'none') return { problem: 'it has no bfloat16' };
    if (hardwareGpu) {
      if (!(await selfTest()).passed) return { problem: 'it failed its self-test' };
      await start();
    }
    if (hardwareGpu || name === 'wasm') await checkRoom(footprintOf(work));
    return await time(work);
  } catch (error) {
    return { problem: messageOf(error) };
  }
}
