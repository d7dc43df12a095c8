// Gathers the few ids that each of a model's sessions appends, so that one pass over the weights serves them all.
import { VOCAB_SIZE } from '@entropy-moe/core';
import { embeddingSum, type Tensor } from '@entropy-moe/tensor/lean';
import { offsetsOf } from '../batch.js';
import type { BltModel } from '../model.js';
import { giveWay, nextTurn } from './event-loop.js';
import { readLogits } from './read-logits.js';
import type { EncodedSpan, SequenceState } from './sequence-state.js';
import { CHUNK, decodeStage, encodeStage, finishesPatch, patchStage, SHORT_SPAN } from './stages.js';

/** With so many sequences, reading the weights no longer holds a pass up. */
export const MOST_TOGETHER = 16;
/** More still share what a pass costs in JavaScript. */
export const MOST_IN_PASS = 64;

/**
 * Most weights are the global model's, and sequences finish their patches at different times. So one that has finished
 * a patch waits while the others go on, until this share of them is waiting or so many bytes have gone by.
 */
const PATCH_QUORUM = 0.9;
const LONGEST_WAIT = 12;
/** A pass over several ids each cannot be replayed, so those wait likewise, for this many to each single id. */
const PROMPT_QUORUM = 0.3;

interface Request {
  state: SequenceState;
  ids: Int32Array;
  resolve(logits: Float32Array): void;
  reject(error: unknown): void;
}

/** Leaves time for callers that wait for the event loop between two bytes, as one that writes them out does. */
const afterTwoTurns = (work: () => void): void => nextTurn(() => nextTurn(work));

const goesOn = ({ state }: { state: SequenceState }): boolean => !state.ended;

class Batcher {
  /** All that have not been answered. */
  private readonly requests = new Map<SequenceState, Request>();
  /** Those of single ids, and those of several. */
  private queue: Request[] = [];
  private prompts: Request[] = [];
  private promptsWaited = 0;
  /** Encoded, and waiting for the global model. */
  private waiting: EncodedSpan[] = [];
  private waited = 0;
  /** Those that were just answered, and are likely to ask again at once. */
  private readonly expected = new Set<SequenceState>();
  private running = false;
  private passes = 0;
  private timerSet = false;

  constructor(private readonly model: BltModel) {}

  /** Takes 1 to `SHORT_SPAN` ids. The logits may share their buffer with those of other sequences. */
  next(state: SequenceState, ids: Int32Array): Promise<Float32Array> {
    return new Promise((resolve, reject) => {
      if (this.requests.has(state)) throw new Error('A session takes one call at a time. Await the last one first.');
      const request = { state, ids, resolve, reject };
      this.requests.set(state, request);
      (ids.length === 1 ? this.queue : this.prompts).push(request);
      this.forget(state);
    });
  }

  /** Stops waiting for a sequence to ask. If it has ended, its request is taken out and rejected. */
  forget(state: SequenceState): void {
    this.expected.delete(state);
    if (state.ended && this.requests.has(state)) {
      this.take(state).reject(state.ended.error);
      this.queue = this.queue.filter(goesOn);
      this.prompts = this.prompts.filter(goesOn);
      this.waiting = this.waiting.filter(goesOn);
    }
    this.consider();
  }

  private take(state: SequenceState): Request {
    const request = this.requests.get(state) as Request;
    this.requests.delete(state);
    return request;
  }

  /** Starts a pass once all that are expected have asked. It does not wait for slow ones. */
  private consider(): void {
    if (this.running || this.requests.size === 0) return;
    if (this.expected.size === 0 || this.queue.length >= MOST_IN_PASS) return void this.pass();
    if (this.timerSet) return;
    this.timerSet = true;
    const { passes } = this;
    afterTwoTurns(() => {
      this.timerSet = false;
      if (this.passes === passes) this.expected.clear();
      this.consider();
    });
  }

  private async pass(): Promise<void> {
    this.running = true;
    this.passes++;
    const pause = giveWay();
    if (pause) await pause;
    const others = this.requests.size - this.prompts.length;
    if (this.prompts.length > 0) this.promptsWaited++;
    if (this.prompts.length > PROMPT_QUORUM * others || this.promptsWaited > LONGEST_WAIT) await this.readPrompts();
    else await this.step();
    this.running = false;
    this.consider();
  }

  private async encode(requests: Request[]): Promise<EncodedSpan[]> {
    const spans: EncodedSpan[] = [];
    await this.runStage(requests, async (some) => {
      const states = some.map(({ state }) => state);
      spans.push(
        ...(await encodeStage(
          this.model,
          states,
          some.map(({ ids }) => ids),
        )),
      );
    });
    return spans;
  }

  private async readPrompts(): Promise<void> {
    this.promptsWaited = 0;
    const spans = await this.encode(this.prompts.splice(0, CHUNK / SHORT_SPAN));
    await giveWay();
    await this.runStage(spans.filter(finishesPatch), (some) => patchStage(this.model, some));
    await this.runStage(spans, (some) => this.answer(some));
  }

  private async step(): Promise<void> {
    const ready: EncodedSpan[] = [];
    for (const span of await this.encode(this.queue.splice(0, MOST_IN_PASS - this.waiting.length))) {
      if (goesOn(span)) (finishesPatch(span) ? this.waiting : ready).push(span);
    }
    const { length } = this.waiting;
    if (length > 0) this.waited++;
    const quorum = Math.min(MOST_TOGETHER, PATCH_QUORUM * (length + ready.length));
    if (length > 0 && (length >= quorum || this.waited > LONGEST_WAIT)) {
      const finishing = this.waiting.splice(0);
      this.waited = 0;
      await this.runStage(finishing, (spans) => patchStage(this.model, spans));
      ready.push(...finishing);
    }
    await this.runStage(ready, (spans) => this.answer(spans));
  }

  /** If a stage throws for several sequences, each goes through it again alone, so that only those at fault fail. */
  private async runStage<Item extends { state: SequenceState }>(
    given: Item[],
    stage: (items: Item[]) => unknown,
  ): Promise<void> {
    const items = given.filter(goesOn);
    if (items.length === 0) return;
    const before = items.map(({ state }) => state.progress);
    try {
      await stage(items);
    } catch (error) {
      for (const [i, item] of items.entries()) {
        if (items.length > 1 && item.state.progress === before[i]) await this.runStage([item], stage);
        else item.state.fail(error);
      }
    }
    for (const { state } of items) if (state.ended) this.forget(state);
  }

  private async answer(spans: EncodedSpan[]): Promise<void> {
    const states = spans.map(({ state }) => state);
    const values = await readLogits(this.model, states, lastOfEach(decodeStage(this.model, spans), spans));
    for (let i = 0; i < states.length; i++) {
      if (states[i].ended) continue;
      this.expected.add(states[i]);
      this.take(states[i]).resolve(
        states.length === 1 ? values : values.subarray(i * VOCAB_SIZE, (i + 1) * VOCAB_SIZE),
      );
    }
  }
}

/** Of the logits of spans, those after each span's last id. Takes over the tensor. */
function lastOfEach(logits: Tensor, spans: EncodedSpan[]): Tensor {
  if (logits.shape[0] === spans.length) return logits;
  const lastRows = offsetsOf(spans.map(({ reads }) => reads.length)).map((end) => end - 1);
  try {
    return embeddingSum(logits, lastRows.slice(1));
  } finally {
    logits.dispose();
  }
}

const batchers = new WeakMap<BltModel, Batcher>();

export function batcherOf(model: BltModel): Batcher {
  const batcher = batchers.get(model) ?? new Batcher(model);
  batchers.set(model, batcher);
  return batcher;
}
