// The backend is chosen for each kind of work, so it may change. It never does under a running job.
import { findGpu } from '@entropy-moe/backend-webgpu';
import { useBackend, type Work } from '@entropy-moe/backends/web';
import type { BltModel } from '@entropy-moe/blt-model';
import type { BackendInfo } from '@entropy-moe/tensor';

const jobs = new Set<Promise<unknown>>();
let mayChange = false;
let chosen: Promise<BackendInfo> | undefined;
let onChoice: (backend: BackendInfo) => void = () => {};

/** The model in use, which must survive a change, and a way to end long jobs early. */
export const held: { model?: BltModel; interrupt(): void } = { interrupt: () => {} };

export async function startBackend(name: string, listener: typeof onChoice): Promise<void> {
  onChoice = listener;
  chosen = useBackend(name as 'auto');
  onChoice(await chosen);
  mayChange = name === 'auto' && (await findGpu()) !== undefined;
}

export const backendReady = (): Promise<unknown> => Promise.resolve(chosen);

export function runJob<T>(work: () => Promise<T>): Promise<T> {
  const job = backendReady()
    .then(work)
    .finally(() => jobs.delete(job));
  jobs.add(job);
  return job;
}

export const jobsEnded = (): Promise<unknown> => Promise.allSettled([chosen, ...jobs]);

export async function chooseBackend(work?: Work): Promise<void> {
  if (!mayChange) return;
  held.interrupt();
  chosen = jobsEnded().then(async () => {
    // WebGPU cannot hand its tensors over synchronously.
    await Promise.allSettled(held.model?.parameters.list().map(({ value }) => value.data()) ?? []);
    return useBackend('auto', { work });
  });
  onChoice(await chosen);
}
