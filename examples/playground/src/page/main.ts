/// <reference types="vite/client" />
import type { BackendInfo } from '@entropy-moe/tensor';
import { proxy } from 'comlink';
import { byId, reporting } from './dom.js';
import { setUpGeneration } from './generate.js';
import { setUpInspection } from './inspect.js';
import { lab, worker } from './lab.js';
import { openStarter, setUpModelBar } from './model.js';
import { setUpTraining, suggestTraining } from './train.js';

function showBackend({ name, device, hardwareGpu }: BackendInfo): void {
  const badge = byId('backend');
  badge.textContent = `${name === 'webgpu' ? 'WebGPU' : 'CPU'}: ${device}`;
  badge.classList.toggle('hardware', hardwareGpu);
  byId('backend-note').hidden = name !== 'cpu';
}

worker.addEventListener('error', ({ message }) => {
  reporting('model', () => Promise.reject(`The worker failed: ${message ?? 'it did not load'}. Reload the page.`));
});

setUpModelBar();
setUpInspection();
setUpGeneration();
setUpTraining();
await reporting('model', async () => {
  await lab.startBackend(new URLSearchParams(location.search).get('backend') ?? 'auto', proxy(showBackend));
  suggestTraining();
  await openStarter();
});
