// For a page or a worker. In Node the package's name leads to node.ts.
import { loadModelFromUrl } from '@entropy-moe/blt-model';
import { useCpu } from '@entropy-moe/tensor';
import { type Ask, asker, type Forget } from './asker.js';

async function startBackend(): Promise<unknown> {
  const { useWebGpu } = await import('@entropy-moe/backend-webgpu');
  return useWebGpu({ allowSoftware: false }).catch(useCpu);
}

const calls = asker(startBackend, loadModelFromUrl);

export const ask: Ask = calls.ask;
export const forget: Forget = calls.forget;
