import { fork } from 'node:child_process';
import { once } from 'node:events';
import { findModule } from '@entropy-moe/core/node';
import type { BackendName } from './names.js';
import type { Work } from './work.js';

/** With `work`, the answer is a `Trial`; without, a `Diagnosis`. */
export interface Question {
  name: BackendName;
  work?: Work;
}

/** Long enough to compile the native addon on a slow machine. */
const TIME_LIMIT_MS = 300_000;

/** Starts a backend in a process of its own, where a driver that crashes is a problem like any other. */
export async function askProbe<Answer>(question: Question): Promise<Answer | { problem: string }> {
  const probe = findModule('#probe', import.meta.url);
  if (!probe) return { problem: 'A bundle cannot try it. Keep the @entropy-moe packages out of the bundle.' };
  const child = fork(probe, {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  let answer: Answer | undefined;
  let output = '';
  child.on('message', (message) => {
    answer = message as Answer;
  });
  child.stderr?.on('data', (chunk) => {
    output = (output + chunk).slice(-1000);
  });
  // A child that is gone before it hears the question is reported below.
  child.send(question, () => {});
  const [code, signal] = await once(child, 'close');
  const ending = child.killed ? `gave no answer in ${TIME_LIMIT_MS / 1000} s` : `crashed (${signal ?? `exit ${code}`})`;
  return answer ?? { problem: `It ${ending}. Update its driver or library, or use another backend.\n${output}`.trim() };
}
