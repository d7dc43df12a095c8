// Ctrl-C and SIGTERM, for the commands that can save their work.
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';

/** A wrapper such as npm passes on the Ctrl-C that this process has already had from the terminal. */
const ECHO_MS = 1000;
/** How long the main thread has to exit by itself after a second Ctrl-C, before the process is killed. */
const GRACE_MS = 300;

/**
 * Node calls signal listeners on the main thread, which a single step can block for hours. A script that is run with
 * `breakOnSigint` is the one way for another thread to hear of a Ctrl-C. Whenever no such script runs, Ctrl-C kills the
 * process, so they are nested: a signal that comes while the innermost starts again goes to the next. It can break
 * in anywhere, so the script uses no global that Node loads on first use, such as `performance`.
 */
const WATCHER = `
  const { runInThisContext } = require('node:vm');
  const { parentPort } = require('node:worker_threads');
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  let firstAt = Infinity;
  globalThis.watch = (depth) => {
    while (depth > 0) {
      try {
        runInThisContext('watch(' + (depth - 1) + ')', { breakOnSigint: true });
      } catch (error) {
        if (error.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
        const again = Date.now() - firstAt > ${ECHO_MS};
        firstAt = Math.min(firstAt, Date.now());
        parentPort.postMessage(again);
        if (!again) continue;
        sleep(${GRACE_MS});
        process.kill(process.pid, 'SIGKILL');
      }
    }
    sleep(Infinity);
  };
  watch(4);`;

/** The first signal asks the run to save and stop; a later Ctrl-C ends it at once. The reason is the exit code. */
export function stopOnSignals(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Number.POSITIVE_INFINITY;
  function hear(name: 'SIGINT' | 'SIGTERM', again = performance.now() - firstAt > ECHO_MS): void {
    const exitCode = 128 + constants.signals[name];
    if (name === 'SIGINT' && again) process.exit(exitCode);
    firstAt = Math.min(firstAt, performance.now());
    controller.abort(exitCode);
  }
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => hear(name));
  // Until it has started, and in a runtime where it cannot, the listener above serves.
  new Worker(WATCHER, { eval: true, execArgv: [] })
    .on('message', (again: boolean) => hear('SIGINT', again || undefined))
    .on('error', () => undefined)
    .unref();
  return controller.signal;
}

/** For work that gives way to the event loop often. The reason is the exit code. */
export function hearSignals(): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  const hear = (name: 'SIGINT' | 'SIGTERM'): void => controller.abort(128 + constants.signals[name]);
  process.on('SIGINT', hear).on('SIGTERM', hear);
  return { signal: controller.signal, release: () => void process.off('SIGINT', hear).off('SIGTERM', hear) };
}
