import type { ServerResponse } from 'node:http';
import { InputError, messageOf } from '@entropy-moe/core';
import { excerpt, HttpError } from './http.js';

/** A whole answer is written in parts of this size, so that a slow reader can be told from one that has stopped. */
const PART_BYTES = 2 ** 16;
const LONGEST_MESSAGE = 1000;

/** The answer to one request. It writes no faster than the client reads, and drops a client that reads nothing. */
export class Reply {
  private readonly left = new AbortController();
  /** Aborts once the client has left or has been dropped. */
  readonly signal: AbortSignal = this.left.signal;
  /** Shared by all completions that wait to write. */
  private drained?: Promise<void>;

  constructor(
    readonly response: ServerResponse,
    private readonly stallSeconds: number,
  ) {
    response.on('close', () => this.left.abort());
  }

  async json(value: unknown, status = 200): Promise<void> {
    const body = Buffer.from(JSON.stringify(value));
    this.response.writeHead(status, { 'content-type': 'application/json', 'content-length': body.length });
    for (let at = 0; at < body.length; at += PART_BYTES) await this.write(body.subarray(at, at + PART_BYTES));
    this.response.end();
  }

  /** Sends one server-sent event, and before the first the headers. */
  event(data: string): Promise<void> {
    if (!this.response.headersSent) {
      this.response.writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8', 'cache-control': 'no-cache' });
    }
    return this.write(`data: ${data}\n\n`);
  }

  async lastEvent(data: string): Promise<void> {
    await this.event(data);
    this.response.end();
  }

  error(error: unknown): Promise<void> {
    const fallback =
      error instanceof InputError ? { status: 400, code: 'invalid_request' } : { status: 500, code: 'internal_error' };
    const { status, code } = error instanceof HttpError ? error : fallback;
    const type = status >= 500 ? 'server_error' : status === 429 ? 'rate_limit_error' : 'invalid_request_error';
    const body = { error: { message: excerpt(messageOf(error), LONGEST_MESSAGE), type, param: null, code } };
    if (this.response.headersSent) return this.lastEvent(JSON.stringify(body));
    if (status === 429) this.response.setHeader('retry-after', '1');
    // A client that is still sending would otherwise never get to read the answer.
    this.response.req.resume();
    return this.json(body, status);
  }

  /** Writes nothing once the client is gone. */
  private async write(data: string | Uint8Array): Promise<void> {
    if (this.signal.aborted || this.response.write(data)) return;
    this.drained ??= this.drainOrDrop();
    await this.drained;
  }

  private drainOrDrop(): Promise<void> {
    const { response, signal } = this;
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        response.destroy();
        this.left.abort();
      }, 1000 * this.stallSeconds);
      const done = (): void => {
        clearTimeout(timer);
        response.off('drain', done);
        signal.removeEventListener('abort', done);
        this.drained = undefined;
        resolve();
      };
      response.on('drain', done);
      signal.addEventListener('abort', done);
    });
  }
}
