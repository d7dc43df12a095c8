import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { InputError } from '@entropy-moe/core';
import { TrainingStopped } from '@entropy-moe/trainer/node';
import type { Job } from './jobs.js';
import type { CompareOptions, CompareProgress } from './options.js';
import type { Plan } from './protocol.js';

export type WorkerMessage =
  | { type: 'progress'; progress: CompareProgress }
  | { type: 'done'; plan?: Plan }
  | { type: 'error'; message: string; stack?: string; expected: boolean };

/** Does a job in a new process, and waits until that has ended. */
export async function inChild(
  job: Job,
  { signal, onProgress }: Pick<CompareOptions, 'signal' | 'onProgress'>,
): Promise<Plan | undefined> {
  const stopped = new TrainingStopped(`Stopped. Run the same command again to carry on in ${job.design.out}.`);
  if (signal?.aborted) throw stopped;
  const child = fork(createRequire(import.meta.url).resolve('#worker'), {
    execArgv: [],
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
