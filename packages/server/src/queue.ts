import { HttpError } from './http.js';

/** Runs one job at a time, in order of arrival: a single request already uses every core. */
export class Queue {
  private running = false;
  private readonly waiting = new Set<() => void>();

  constructor(private readonly maxWaiting: number) {}

  /** A job whose signal aborts while it waits gives up its place at once. */
  async run(signal: AbortSignal, job: () => Promise<void>): Promise<void> {
    signal.throwIfAborted();
    if (this.running) await this.turn(signal);
    this.running = true;
    try {
      await job();
    } finally {
      const [next] = this.waiting;
      this.waiting.delete(next);
      this.running = next !== undefined;
      next?.();
    }
  }

  private turn(signal: AbortSignal): Promise<void> {
    if (this.waiting.size >= this.maxWaiting) {
      throw new HttpError(429, 'queue_full', `The queue is full (${this.maxWaiting} waiting). Try again shortly.`);
    }
    return new Promise((start, leave) => {
      this.waiting.add(start);
      signal.addEventListener('abort', () => this.waiting.delete(start) && leave(signal.reason));
    });
  }
}
