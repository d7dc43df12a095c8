/** Returns a function that waits for its caller's turn, and gives the means to end that turn. */
export function takingTurns(): () => Promise<() => void> {
  let turn = Promise.resolve();
  return () =>
    new Promise((begin) => {
      turn = turn.then(() => new Promise((end) => begin(() => end())));
    });
}
