// Gathers the single ids that a model's sessions append, so that one pass over the weights serves them all.
import { VOCAB_SIZE } from '@entropy-moe/core';
import type { BltModel } from '../model.js';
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

const nextTurn: (work: () => void) => void = typeof setImmediate === 'function' ? setImmediate : setTimeout;

/** Leaves time for callers that give way to the event loop between two bytes, as a server must. */
const afterTwoTurns = (work: () => void): void => nextTurn(() => nextTurn(work));

class Batcher {
  private readonly queue: Request[] = [];
  /** Encoded, and waiting for the global model. */
  private waiting: { request: Request; span: HeldSpan }[] = [];
  private waited = 0;
  /** Those that were just answered, and are likely to ask again at once. */
  private readonly expected = new Set<SequenceState>();
  private running = false;
  private passes = 0;
  private timerSet = false;

  constructor(private readonly model: BltModel) {}

  next(state: SequenceState, id: number): Promise<Float32Array> {
    return new Promise((resolve, reject) => {
      this.queue.push({ state, id, resolve, reject });
      this.forget(state);
    });
  }

  /** Stops waiting for a sequence to ask. */
  forget(state: SequenceState): void {
    this.expected.delete(state);
    this.consider();
  }

  /** Starts a pass once all that are expected have asked. It does not wait for slow ones. */
  private consider(): void {
    if (this.running || this.queue.length + this.waiting.length === 0) return;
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
    const requests = this.queue.splice(0, MOST_TOGETHER - this.waiting.length);
    try {
      const states = requests.map(({ state }) => state);
      const rows = requests.map(({ id }) => Int32Array.of(id));
      const spans = requests.length > 0 ? await encodeStage(this.model, states, rows) : [];
      let ready: typeof this.waiting = [];
      spans.forEach((span, i) => {
        (finishesPatch(span) ? this.waiting : ready).push({ request: requests[i], span });
      });
      const { waiting } = this;
      if (waiting.length > 0) this.waited++;
      if (waiting.length >= PATCH_QUORUM * (waiting.length + ready.length) || this.waited > LONGEST_WAIT) {
        const finishing = waiting.map(({ span }) => span);
        patchStage(this.model, finishing);
        ready = ready.concat(waiting);
        requests.push(...waiting.map(({ request }) => request));
        this.waiting = [];
        this.waited = 0;
      }
      await this.answer(ready);
    } catch (error) {
      for (const { reject } of requests) reject(error);
      for (const { request } of this.waiting.splice(0)) request.reject(error);
    }
    this.running = false;
    this.consider();
  }

  private async answer(ready: typeof this.waiting): Promise<void> {
    const spans = ready.map(({ span }) => span);
    const states = spans.map(({ state }) => state);
    const values = await readLogits(this.model, states, decodeStage(this.model, spans));
    ready.forEach(({ request }, i) => {
      this.expected.add(request.state);
      request.resolve(ready.length === 1 ? values : values.slice(i * VOCAB_SIZE, (i + 1) * VOCAB_SIZE));
    });
  }
}

const batchers = new WeakMap<BltModel, Batcher>();

export function batcherOf(model: BltModel): Batcher {
  const batcher = batchers.get(model) ?? new Batcher(model);
  batchers.set(model, batcher);
  return batcher;
}
