// The child process of one job. A process for each run makes its peak memory its own.
import { InputError, messageOf } from '@entropy-moe/core';
import type { WorkerMessage } from './node/child.js';
import { doJob, type Job } from './node/jobs.js';

const send = (message: WorkerMessage, then: () => void = () => {}): unknown => process.send?.(message, then);

// Standard error is the comparison's own, and its reader may have gone.
process.stderr.on('error', () => undefined);

// A killed comparison leaves nothing running. Its folder is safe against an exit at any moment.
process.on('disconnect', () => process.exit(1));

process.once('message', async (job: Job) => {
  const outcome = await doJob(job, (progress) => send({ type: 'progress', progress })).then(
    (plan): WorkerMessage => ({ type: 'done', plan }),
    (error: unknown): WorkerMessage => {
      const expected = error instanceof InputError || (error instanceof Error && 'syscall' in error);
      return { type: 'error', message: messageOf(error), stack: (error as Error | undefined)?.stack, expected };
    },
  );
  send(outcome, () => process.exit());
});
