import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { InputError } from '@entropy-moe/core';
import { TrainingStopped } from '@entropy-moe/trainer/node';
import type { Job } from './jobs.js';
import type { CompareOptions, CompareProgress } from './options.js';
import type { Plan } from './protocol.js';

export type WorkerMessage =
  | { type: 'progress'; progress: CompareProgress }
  | { type: 'done'; plan?: Plan }
  | { type: 'error'; message: string; stack?: string; expected: boolean };

/** Shares out the threads that one process would have. */
function environmentFor(jobs: number): NodeJS.ProcessEnv {
  const threads = Number(process.env.ENTROPY_MOE_THREADS?.trim() || availableParallelism());
  // The backend reports a count that is none.
  if (jobs === 1 || !(Number.isInteger(threads) && threads > 0)) return process.env;
  return { ...process.env, ENTROPY_MOE_THREADS: String(Math.max(1, Math.floor(threads / jobs))) };
}

/** Does a job in a new process, one of so many `jobs`, and waits until that has ended. */
export async function inChild(
  job: Job,
  { signal, onProgress, jobs = 1 }: Pick<CompareOptions, 'signal' | 'onProgress' | 'jobs'>,
): Promise<Plan | undefined> {
  const stopped = new TrainingStopped(`Stopped. Run the same command again to carry on in ${job.design.out}.`);
  if (signal?.aborted) throw stopped;
  const child = fork(createRequire(import.meta.url).resolve('#worker'), {
    execArgv: [],
    env: environmentFor(jobs),
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const stop = (): boolean => child.kill('SIGTERM');
  let outcome: WorkerMessage | undefined;
  signal?.addEventListener('abort', stop);
  const ending = await new Promise<string>((resolve, reject) => {
    child.on('message', (message: WorkerMessage) => {
      if (message.type === 'progress') onProgress?.(message.progress);
      else outcome = message;
    });
    child.on('error', reject).on('close', (code, signalName) => resolve(signalName ?? `exit code ${code}`));
    // If this fails the process has died, which its ending tells.
    child.send(job, () => {});
  }).finally(() => signal?.removeEventListener('abort', stop));

  if (outcome?.type === 'done') return outcome.plan;
  if (signal?.aborted) throw stopped;
  if (outcome?.type !== 'error')
    throw new InputError(`Its process ended with ${ending}. The machine may be out of memory.`);
  throw Object.assign(new (outcome.expected ? InputError : Error)(outcome.message), { stack: outcome.stack });
}

/** Works through the items in order, so many at a time. After a failure none is begun, and it rejects once the others have ended. */
export async function inParallel<Item>(
  items: Item[],
  jobs: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const waiting = [...items];
  const errors: unknown[] = [];
  const workOff = async (): Promise<void> => {
    while (waiting.length > 0 && errors.length === 0)
      await work(waiting.shift() as Item).catch((error) => errors.push(error));
  };
  await Promise.all(items.slice(0, jobs).map(workOff));
  if (errors.length > 0) throw errors[0];
}
