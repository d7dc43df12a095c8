/// <reference types="vite/client" />
import type { BackendInfo } from '@entropy-moe/tensor';
import { proxy } from 'comlink';
import { button, byId, reporting } from './dom.js';
import { setUpDownload } from './download.js';
import { acceptDrops } from './drops.js';
import { setUpGeneration } from './generate.js';
import { setUpInspection } from './inspect.js';
import { lab, workerFailure } from './lab.js';
import { current, drawShelf, setUpModelBar, starter, use, useStarter } from './model.js';
import { restore } from './shelf.js';
import { setUpTeaching } from './teach.js';
import { setUpTraining } from './train.js';

const backend = new URLSearchParams(location.search).get('backend') ?? 'auto';

function showBackend({ name, device, hardwareGpu }: BackendInfo): void {
  const badge = byId('backend');
  badge.textContent = `${name === 'webgpu' ? 'WebGPU' : 'CPU'}: ${device}`;
  badge.classList.toggle('hardware', hardwareGpu);
  byId('backend-note').hidden = name !== 'cpu';
}

async function start(): Promise<void> {
  byId('backend').textContent = 'Starting…';
  await Promise.race([lab.startBackend(backend, proxy(showBackend)), workerFailure]).catch((error) => {
    byId('backend').textContent = 'Not running';
    button('use-cpu').hidden = backend === 'wasm';
    throw new Error(`The page could not start. ${error.message}`);
  });
  const last = await restore();
  drawShelf();
  if (current) return;
  if (!last) return useStarter();
  await use(last).finally(starter);
}

setUpModelBar();
setUpDownload();
setUpInspection();
setUpGeneration();
setUpTeaching();
setUpTraining();
acceptDrops();
button('use-cpu').hidden = true;
button('use-cpu').addEventListener('click', () => location.assign('?backend=wasm'));
button('retry').addEventListener('click', () => location.reload());
if (!(await reporting('model', start))) {
  if (!current) byId('model-name').textContent = 'No model is open';
  byId('recovery').hidden = false;
}
