// Keeps the times of lock files fresh from a thread of its own, since a training step may block the main one for minutes.
import { utimesSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const HEARTBEAT_MS = 2000;

/** Text, so that there is no file for a bundler to lose. It is valid as a script and as a module. */
const THREAD = `
Promise.all([import('node:fs'), import('node:worker_threads')]).then(([{ utimesSync }, { parentPort }]) => {
  let paths = [];
  const beat = () => {
    for (const path of paths) {
      try {
        utimesSync(path, new Date(), new Date());
      } catch {}
    }
  };
  parentPort.on('message', (current) => {
    paths = current;
    beat();
  });
  setInterval(beat, ${HEARTBEAT_MS});
});`;

const beating = new Set<string>();
let started = false;
let thread: Worker | undefined;

/** For a runtime that allows no threads. */
function beatOnMainThread(): void {
  setInterval(() => {
    for (const path of beating) {
      try {
        utimesSync(path, new Date(), new Date());
      } catch {
        // The lock's holder finds out that it is lost.
      }
    }
  }, HEARTBEAT_MS).unref();
}

function start(): void {
  started = true;
  try {
    // It takes none of this process's loaders, options or streams.
    thread = new Worker(THREAD, { eval: true, execArgv: [], env: {}, stdout: true, stderr: true });
    thread.once('error', beatOnMainThread).unref();
  } catch {
    beatOnMainThread();
  }
}

/** Touches the file at an absolute path every few seconds, until the returned function is called. */
export function keepFresh(path: string): () => void {
  if (!started) start();
  beating.add(path);
  thread?.postMessage([...beating]);
  return () => {
    beating.delete(path);
    thread?.postMessage([...beating]);
  };
}
