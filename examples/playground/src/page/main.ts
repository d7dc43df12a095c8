/// <reference types="vite/client" />
import type { BackendChoice } from '../messages.js';
import { byId, reporting } from './dom.js';
import { setUpGeneration } from './generate.js';
import { setUpInspection } from './inspect.js';
import { lab, worker } from './lab.js';
import { openStarter, setUpModelBar } from './model.js';
import { setUpTraining, suggestTraining } from './train.js';

function showBackend({ name, device, hardwareGpu, fallbackReason }: BackendChoice): void {
  const [badge, note] = [byId('backend'), byId('backend-note')];
  badge.textContent = `${name === 'webgpu' ? 'WebGPU' : 'CPU'}: ${device}`;
  badge.classList.toggle('hardware', hardwareGpu);
  if (fallbackReason) {
    note.textContent = `Running on the CPU in plain JavaScript, which is slow. ${fallbackReason}`;
    note.hidden = false;
  }
}

worker.addEventListener('error', ({ message }) => {
  reporting('model', () => Promise.reject(`The worker failed: ${message ?? 'it did not load'}. Reload the page.`));
});

setUpModelBar();
setUpInspection();
setUpGeneration();
setUpTraining();
await reporting('model', async () => {
  const backend = await lab.backend();
  showBackend(backend);
  suggestTraining(backend.hardwareGpu);
  await openStarter();
});
