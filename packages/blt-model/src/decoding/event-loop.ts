// A CPU backend answers at once, so awaiting it never lets a timer, a click or a socket have its turn.

/** How long the models of this thread may keep the event loop, give or take one stage. */
const SLICE_MS = 10;

/** Unlike a timer, a message is not delayed by 4 ms, or by a second in a hidden tab. */
function afterMessage(work: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (): void => {
    port1.close();
    work();
  };
  port2.postMessage(null);
}

/** Calls `work` in a later turn of the event loop. */
export const nextTurn: (work: () => void) => void = typeof setImmediate === 'function' ? setImmediate : afterMessage;

let sliceEnd = 0;
let pause: Promise<void> | undefined;

/** Await this between pieces of work. Once the slice is used up, all callers wait for one turn of the event loop. */
export function giveWay(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  pause ??= new Promise((resume) =>
    nextTurn(() => {
      sliceEnd = performance.now() + SLICE_MS;
      pause = undefined;
      resume();
    }),
  );
  return pause;
}
