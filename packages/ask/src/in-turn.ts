let latest: Promise<unknown> = Promise.resolve();

/** Runs `work` after all that was given before. Choosing a backend switches between several, so it must not overlap. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = latest.then(work);
  latest = result.catch(() => {});
  return result;
}
