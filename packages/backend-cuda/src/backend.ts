// Puts tfjs-node-gpu's backend and kernels on a binding of our choice. That package's own entry point would insist on
// the downloaded binding, and make itself the default backend.
import { join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { require, TFJS_NODE, tfjsNodeFolder } from './locate.js';

/** The parts of the compiled addon that are used here. */
export interface Binding {
  TF_Version: string;
  TF_INT32: number;
  isUsingGpuDevice(): boolean;
  createTensor(shape: number[], dtype: number, values: Int32Array): number;
  deleteTensor(id: number): void;
  executeOp(name: string, attrs: unknown[], inputs: number[], outputs: number): { id: number }[];
}

interface StockBackend extends tf.KernelBackend {
  tensorMap: tf.DataStorage<{ shape: number[]; id: number }>;
  getInputTensorIds(tensors: tf.TensorInfo[]): number[];
}

type StockClass = new (binding: Binding, packageName: string) => StockBackend;

/** The name under which the stock kernels are registered. */
const NAME = 'tensorflow';

function loadStock(): StockClass {
  // It calls these two, which Node 23 removed.
  const util = require('node:util');
  util.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  util.isArray ??= Array.isArray;
  const dist = join(tfjsNodeFolder(), 'dist');
  require(join(dist, 'register_all_kernels.js'));
  return require(join(dist, 'nodejs_kernel_backend.js')).NodeJSKernelBackend;
}

function createBackend(binding: Binding): tf.KernelBackend {
  class CudaBackend extends loadStock() {
    /**
     * Other backends let tensors of different shapes share their data, while a TensorFlow handle has one shape.
     * Without this, a reshaped tensor that came from another backend would silently be used in its first shape.
     */
    private conform({ dataId, shape }: tf.TensorInfo): void {
      const stored = this.tensorMap.get(dataId);
      const target = binding.createTensor([shape.length], binding.TF_INT32, Int32Array.from(shape));
      const [reshaped] = binding.executeOp('Reshape', [], [stored.id, target], 1);
      binding.deleteTensor(target);
      this.replaced.push(stored.id);
      Object.assign(stored, { id: reshaped.id, shape });
    }

    /** Handles that the last op may still have needed. */
    private replaced: number[] = [];

    override getInputTensorIds(tensors: tf.TensorInfo[]): number[] {
      for (const id of this.replaced.splice(0)) binding.deleteTensor(id);
      super.getInputTensorIds(tensors);
      return tensors.map((tensor) => {
        const stored = this.tensorMap.get(tensor.dataId);
        // The binding counts handles in 32 bits, and past that they would never be freed.
        if (stored.id < 0) {
          throw new InputError('The cuda backend has used up its 2^31 tensor handles. Start again with --resume.');
        }
        if (!tf.util.arraysEqual(stored.shape, tensor.shape)) this.conform(tensor);
        return stored.id;
      });
    }
  }
  return new CudaBackend(binding, TFJS_NODE);
}

export async function activate(binding: Binding): Promise<void> {
  if (!tf.findBackendFactory(NAME)) {
    const backend = createBackend(binding);
    // The lowest priority: TensorFlow.js never picks it unasked.
    tf.registerBackend(NAME, () => backend, -1);
  }
  await tf.setBackend(NAME);
}
