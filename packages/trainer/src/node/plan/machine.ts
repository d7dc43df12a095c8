import { machineMemory } from '@entropy-moe/core/node';
import { tf } from '@entropy-moe/tensor';
import type { MemoryLimit } from '../../plan/memory.js';

/** That of this machine, or of the active backend if it is lower. */
export function memoryLimit(): MemoryLimit {
  const [backend, machine] = [tf.getBackend(), machineMemory()];
  const onHost = ['native', 'wasm', 'cpu'].includes(backend);
  const { limitBytes = machine } = tf.memory() as { limitBytes?: number };
  return limitBytes < machine
    ? { bytes: limitBytes, onHost, holder: `the ${backend} backend`, larger: 'the native backend' }
    : { bytes: machine, onHost, holder: 'this machine', larger: 'a larger machine' };
}
