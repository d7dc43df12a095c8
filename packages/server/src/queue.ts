import { HttpError } from './http.js';

/** Runs a limited number of jobs at once, and lets the others start in order of arrival. */
export class Queue {
  private running = 0;
  private readonly waiting = new Set<() => void>();

  constructor(
    readonly maxRunning: number,
    private readonly maxWaiting = Number.POSITIVE_INFINITY,
  ) {}

  /** A job whose signal aborts while it waits gives up its place at once. */
  async run(signal: AbortSignal, job: () => Promise<void>): Promise<void> {
    signal.throwIfAborted();
    if (this.running < this.maxRunning) this.running++;
    else await this.turn(signal);
    try {
      await job();
    } finally {
      // The next job inherits this one's place.
      const [next] = this.waiting;
      this.waiting.delete(next);
      if (next) next();
      else this.running--;
    }
  }

  private turn(signal: AbortSignal): Promise<void> {
    if (this.waiting.size >= this.maxWaiting) {
      throw new HttpError(429, 'queue_full', `The queue is full (${this.maxWaiting} waiting). Try again shortly.`);
    }
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(start);
        reject(signal.reason);
      };
      const start = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      this.waiting.add(start);
      signal.addEventListener('abort', leave, { once: true });
    });
  }
}
