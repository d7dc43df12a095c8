import { InputError } from '@entropy-moe/core';
import { engine } from '@tensorflow/tfjs-core';

/** @internal Throws an `InputError` that says how to start a backend, if there is none to hold tensors. */
export function requireBackend(): void {
  if (engine().backendNames().length > 0) return;
  throw new InputError(
    'No backend has been started. First `await useBackend()` from @entropy-moe/backends, ' +
      'or in a browser `await useWebGpu()` from @entropy-moe/backend-webgpu.',
  );
}
