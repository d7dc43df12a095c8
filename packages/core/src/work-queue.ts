/** Runs `work` once all that was given before under the same key has ended, well or badly. */
type WorkQueue = <T>(work: () => Promise<T>, key?: string) => Promise<T>;

/** @internal A new queue, for work that must not overlap. */
export function workQueue(): WorkQueue {
  const lastEnds = new Map<string, Promise<void>>();
  return (work, key = '') => {
    const result = (lastEnds.get(key) ?? Promise.resolve()).then(work);
    const forget = (): void => {
      if (lastEnds.get(key) === ended) lastEnds.delete(key);
    };
    const ended = result.then(forget, forget);
    lastEnds.set(key, ended);
    return result;
  };
}
