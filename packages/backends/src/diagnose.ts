import { askProbe } from './child.js';
import { betterThan, forgetTrials, GPU_BACKENDS } from './machine.js';
import { BACKEND_NAMES, type BackendName } from './names.js';
import type { SelfTest } from './self-test.js';
import type { Work } from './work.js';

/** Whether one backend starts, and computes rightly. */
export type Diagnosis =
  | { name: BackendName; available: true; device: string; hardwareGpu: boolean; selfTest: SelfTest }
  | { name: BackendName; available: false /** The cause and the remedy. */; problem: string };

/** What `diagnoseBackends` has found. */
export interface Diagnoses {
  backends: Diagnosis[];
  /** The backend that `auto` takes on this machine to train the `tiny` preset. */
  auto: BackendName;
}

async function diagnose(name: BackendName): Promise<Diagnosis> {
  const answer = await askProbe<Diagnosis>({ name });
  return 'name' in answer ? answer : { name, available: false, problem: answer.problem };
}

async function usualWork(): Promise<Work> {
  return { task: 'train', config: (await import('@entropy-moe/blt-model')).presetConfig('tiny') };
}

/**
 * Starts each backend and checks its arithmetic. Each runs in a process of its own, so a driver that crashes is
 * reported like any other problem, and the caller's active backend stays as it is. `auto` forgets its timings.
 */
export async function diagnoseBackends(): Promise<Diagnoses> {
  const backends = await Promise.all(BACKEND_NAMES.map(diagnose));
  await forgetTrials();
  const working = backends.filter((backend) => backend.available);
  const cpu = working.find(({ name }) => !GPU_BACKENDS.some((gpu) => gpu === name));
  return { backends, auto: (cpu && (await betterThan(cpu, usualWork))) ?? cpu?.name ?? 'cpu' };
}
