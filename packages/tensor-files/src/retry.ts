const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 30_000;

/** @internal Whether a server that gave this status may do better in a moment. */
export const isPassingStatus = (status: number): boolean => [408, 429, 500, 502, 503, 504].includes(status);

/** @internal A server's answer that is not the file. */
export class StatusError extends Error {
  readonly status: number;
  /** How long the server asked us to wait; 0 if it did not say. */
  readonly retryAfterMs: number;

  constructor({ status, headers }: Response) {
    super(`status ${status}`);
    this.status = status;
    const after = headers.get('retry-after') ?? '';
    this.retryAfterMs = 1000 * Number(after) || Date.parse(after) - Date.now() || 0;
  }
}

/** @internal Tries a download up to four times, with growing pauses, for as long as it fails in a way that `mayPass`. */
export async function withRetries<Result>(
  attempt: () => Promise<Result>,
  mayPass: (error: unknown) => boolean,
): Promise<Result> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      if (tried === ATTEMPTS || !mayPass(error)) throw error;
      const asked = error instanceof StatusError ? error.retryAfterMs : 0;
      const pause = Math.min(LONGEST_PAUSE_MS, Math.max(asked, FIRST_PAUSE_MS * 2 ** (tried - 1)));
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }
}
