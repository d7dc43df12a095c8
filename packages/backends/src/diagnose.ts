import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { SelfTest } from './self-test.js';
import { BACKEND_NAMES, type BackendName, GPU_BACKENDS } from './use.js';

export type Diagnosis =
  | { name: BackendName; available: true; device: string; hardwareGpu: boolean; selfTest: SelfTest }
  | { name: BackendName; available: false /** The cause and the remedy. */; problem: string };

export interface Diagnoses {
  backends: Diagnosis[];
  /** The backend that `auto` takes on this machine. */
  auto: BackendName;
}

/** Long enough to compile the native addon on a slow machine. */
const TIME_LIMIT_MS = 300_000;

async function diagnose(name: BackendName): Promise<Diagnosis> {
  const child = fork(createRequire(import.meta.url).resolve('#probe'), [name], {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  let diagnosis: Diagnosis | undefined;
  let output = '';
  child.on('message', (message: Diagnosis) => {
    diagnosis = message;
  });
  child.stderr?.on('data', (chunk) => {
    output = (output + chunk).slice(-1000);
  });
  const [code, signal] = await once(child, 'close');
  const ending = child.killed ? `gave no answer in ${TIME_LIMIT_MS / 1000} s` : `crashed (${signal ?? `exit ${code}`})`;
  const problem = `It ${ending}. Update its driver or library, or use another backend.\n${output}`.trim();
  return diagnosis ?? { name, available: false, problem };
}

/**
 * Starts each backend and checks its arithmetic. Each runs in a process of its own, so a driver that crashes is
 * reported like any other problem, and the caller's active backend stays as it is.
 */
export async function diagnoseBackends(): Promise<Diagnoses> {
  const backends = await Promise.all(BACKEND_NAMES.map(diagnose));
  const working = backends.filter((backend) => backend.available);
  const gpu = GPU_BACKENDS.find((name) => working.some((backend) => backend.name === name && backend.hardwareGpu));
  const cpu = (['native', 'wasm'] as const).find((name) => working.some((backend) => backend.name === name));
  return { backends, auto: gpu ?? cpu ?? 'cpu' };
}
