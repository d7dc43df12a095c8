// Gathers the single ids that a model's sessions append, so that one pass over the weights serves them all.
import { VOCAB_SIZE } from '@entropy-moe/core';
import type { BltModel } from '../model.js';
import { giveWay, nextTurn } from './event-loop.js';
import { readLogits } from './read-logits.js';
import type { SequenceState } from './sequence-state.js';
import { decodeStage, encodeStage, finishesPatch, type HeldSpan, patchStage } from './stages.js';

/** Sequences in one pass. */
export const MOST_TOGETHER = 16;

/**
 * Most weights are the global model's, and sequences finish their patches at different times. So one that has finished
 * a patch waits while the others go on, until this share of them is waiting or so many bytes have gone by.
 */
const PATCH_QUORUM = 0.9;
const LONGEST_WAIT = 12;

interface Request {
  state: SequenceState;
  id: number;
  resolve(logits: Float32Array): void;
  reject(error: unknown): void;
}

/** Leaves time for callers that wait for the event loop between two bytes, as one that writes them out does. */
const afterTwoTurns = (work: () => void): void => nextTurn(() => nextTurn(work));

const goesOn = ({ state }: { state: SequenceState }): boolean => !state.ended;

class Batcher {
  /** All that have not been answered. */
  private readonly requests = new Map<SequenceState, Request>();
  private queue: Request[] = [];
  /** Encoded, and waiting for the global model. */
  private waiting: HeldSpan[] = [];
  private waited = 0;
  /** Those that were just answered, and are likely to ask again at once. */
  private readonly expected = new Set<SequenceState>();
  private running = false;
  private passes = 0;
  private timerSet = false;

  constructor(private readonly model: BltModel) {}

  next(state: SequenceState, id: number): Promise<Float32Array> {
    return new Promise((resolve, reject) => {
      if (this.requests.has(state)) throw new Error('A session takes one call at a time. Await the last one first.');
      const request = { state, id, resolve, reject };
      this.requests.set(state, request);
      this.queue.push(request);
      this.forget(state);
    });
  }

  /** Stops waiting for a sequence to ask. If it has ended, its request is taken out and rejected. */
  forget(state: SequenceState): void {
    this.expected.delete(state);
    if (state.ended && this.requests.has(state)) {
      this.take(state).reject(state.ended.error);
      this.queue = this.queue.filter(goesOn);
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
    if (this.expected.size === 0 || this.queue.length >= MOST_TOGETHER) return void this.pass();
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
    await giveWay();
    const ready: HeldSpan[] = [];
    await this.runStage(this.queue.splice(0, MOST_TOGETHER - this.waiting.length), async (requests) => {
      const states = requests.map(({ state }) => state);
      const rows = requests.map(({ id }) => Int32Array.of(id));
      const spans = await encodeStage(this.model, states, rows);
      for (const span of spans.filter(goesOn)) (finishesPatch(span) ? this.waiting : ready).push(span);
    });
    const { length } = this.waiting;
    if (length > 0) this.waited++;
    if (length >= PATCH_QUORUM * (length + ready.length) || this.waited > LONGEST_WAIT) {
      const finishing = this.waiting.splice(0);
      this.waited = 0;
      await this.runStage(finishing, (spans) => patchStage(this.model, spans));
      ready.push(...finishing);
    }
    await this.runStage(ready, (spans) => this.answer(spans));
    this.running = false;
    this.consider();
  }

  /** If a stage throws for several sequences, each goes through it again alone, so that only those at fault fail. */
  private async runStage<Item extends { state: SequenceState }>(
    given: Item[],
    stage: (items: Item[]) => unknown,
  ): Promise<void> {
    const items = given.filter(goesOn);
    if (items.length === 0) return;
    const rewinds = items.length > 1 ? items.map(({ state }) => state.mark()) : undefined;
    try {
      await stage(items);
    } catch (error) {
      for (const [i, item] of items.entries()) {
        if (rewinds?.[i]()) await this.runStage([item], stage);
        else item.state.fail(error);
      }
    }
    for (const { state } of items) if (state.ended) this.forget(state);
  }

  private async answer(spans: HeldSpan[]): Promise<void> {
    const states = spans.map(({ state }) => state);
    const values = await readLogits(this.model, states, decodeStage(this.model, spans));
    for (const [i, state] of states.entries()) {
      if (state.ended) continue;
      this.expected.add(state);
      this.take(state).resolve(states.length === 1 ? values : values.slice(i * VOCAB_SIZE, (i + 1) * VOCAB_SIZE));
    }
  }
}

const batchers = new WeakMap<BltModel, Batcher>();

export function batcherOf(model: BltModel): Batcher {
  const batcher = batchers.get(model) ?? new Batcher(model);
  batchers.set(model, batcher);
  return batcher;
}
