import { InputError, messageOf } from '@entropy-moe/core';
import { registerKernels, tf } from '@entropy-moe/tensor';
import { GpuBackend } from './device/backend.js';
import { kernels } from './kernels/index.js';

let current: GpuBackend | undefined;

/** The TensorFlow.js constructor insists on `navigator.gpu`, which Node lacks. It is lent for that moment only. */
function withNavigator<T>(gpu: GPU, make: () => T): T {
  if (globalThis.navigator?.gpu) return make();
  const original = Object.getOwnPropertyDescriptor(globalThis, 'navigator');
  Object.defineProperty(globalThis, 'navigator', { value: { gpu }, configurable: true });
  try {
    return make();
  } finally {
    if (original) Object.defineProperty(globalThis, 'navigator', original);
    else Reflect.deleteProperty(globalThis, 'navigator');
  }
}

async function openDevice(adapter: GPUAdapter): Promise<GPUDevice> {
  const { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupStorageSize } = adapter.limits;
  const { maxComputeWorkgroupSizeX, maxComputeInvocationsPerWorkgroup } = adapter.limits;
  try {
    return await adapter.requestDevice({
      requiredLimits: {
        maxBufferSize,
        maxStorageBufferBindingSize,
        maxComputeWorkgroupStorageSize,
        maxComputeWorkgroupSizeX,
        maxComputeInvocationsPerWorkgroup,
      },
    });
  } catch (error) {
    throw new InputError(
      `The WebGPU adapter gave no device: ${messageOf(error)}. Update the graphics driver, or use another backend.`,
    );
  }
}

/** Makes `webgpu` the active backend. A new device is opened only the first time and after a failure. */
export async function activate(gpu: GPU, adapter: GPUAdapter): Promise<void> {
  if (!current || current.failure || tf.findBackendFactory('webgpu') === null) {
    const device = await openDevice(adapter);
    const backend = withNavigator(gpu, () => new GpuBackend(device, adapter.info));
    if (tf.findBackendFactory('webgpu')) tf.removeBackend('webgpu');
    // The lowest priority: TensorFlow.js never picks it unasked.
    tf.registerBackend('webgpu', () => backend, -1);
    // Small tensors take the same path as large ones, so small tests exercise the shaders.
    tf.env().set('WEBGPU_CPU_FORWARD', false);
    registerKernels('webgpu', kernels);
    current = backend;
  }
  await tf.setBackend('webgpu');
}
