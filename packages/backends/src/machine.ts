// The devices of this machine, as `auto` sees them in Node.
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { dirname } from 'node:path';
import { cacheFolder, makeFolder } from '@entropy-moe/core/node';
import { askProbe } from './child.js';
import type { Device } from './choose.js';
import type { BackendName } from './names.js';
import { loadCuda, loadWebGpu } from './optional.js';
import type { Store } from './remembered.js';
import type { Trial } from './trial.js';
import type { AutoOptions, Work } from './work.js';

export const GPU_BACKENDS = ['cuda', 'webgpu'] as const;

/** Each names its hardware GPU, without loading a GPU library into this process. */
const finders = {
  cuda: async (): Promise<string | undefined> => (await loadCuda()).findGpu(),
  webgpu: async (): Promise<string | undefined> => (await loadWebGpu()).findGpu(),
};

const trialsPath = (): string => cacheFolder('auto.json');

const store: Store = {
  read: () => readFile(trialsPath(), 'utf8'),
  async write(text) {
    const draft = `${trialsPath()}.${process.pid}`;
    makeFolder(dirname(draft));
    await writeFile(draft, text);
    await rename(draft, trialsPath());
  },
};

export const forgetTrials = (): Promise<void> => rm(trialsPath(), { force: true }).catch(() => undefined);

const deviceOf = (name: BackendName, identity: string): Device<BackendName> => ({
  name,
  identity,
  trial: (work) => askProbe<Trial>({ name, work }),
});

async function findGpus(): Promise<Device<BackendName>[]> {
  const found = await Promise.allSettled(
    GPU_BACKENDS.map(async (name) => {
      const identity = await finders[name]();
      return identity ? [deviceOf(name, identity)] : [];
    }),
  );
  // Having no GPU is normal, so it passes in silence; `diagnoseBackends` gives the reason.
  return found.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

/** The GPU backend that does the work better than this CPU backend, if there is one. */
export async function betterThan(
  cpu: { name: string; device: string },
  getWork: () => Promise<Work | undefined>,
  onProgress?: AutoOptions['onProgress'],
): Promise<BackendName | undefined> {
  const gpus = await findGpus();
  const work = gpus.length > 0 ? await getWork() : undefined;
  if (!work) return undefined;
  const { chooseGpu } = await import('./choose.js');
  const { weightsOnDisk } = await import('@entropy-moe/blt-model/node');
  const { withBuiltInRouter } = await import('./stand-in.js');
  const onDisk = work.onDisk ?? (work.task === 'train' ? [] : weightsOnDisk(withBuiltInRouter(work.config)));
  const machine = { cpu: deviceOf(cpu.name as BackendName, `${cpus()[0]?.model}, ${cpu.device}`), gpus, store };
  return chooseGpu({ ...work, onDisk }, machine, onProgress);
}
