import { InputError, messageOf, refuseUnknownOptions } from '@entropy-moe/core';
import type { BackendInfo } from '@entropy-moe/tensor';
import type { Binding } from './backend.js';
import { hasDriver } from './driver.js';
import { loadCudaLibraries } from './libraries.js';
import { BUILD_REMEDY, findBinding, notedWheel, require } from './locate.js';

/** The options of `useCuda`. */
export interface CudaOptions {
  /** Whether TensorFlow may run on the CPU when it finds no GPU. True by default. */
  allowCpu?: boolean;
}

const NO_DRIVER = "NVIDIA's driver is not running; check `nvidia-smi`";

const noGpu = (cause: string): InputError => new InputError(`TensorFlow found no CUDA GPU: ${cause}.`);

const unknownCause = (): string =>
  `\`nvidia-smi\` may not list GPU "${process.env.CUDA_VISIBLE_DEVICES}" of CUDA_VISIBLE_DEVICES; ` +
  'with TF_CPP_MIN_LOG_LEVEL=0, TensorFlow says more';

/** TensorFlow reads its settings from the environment as it loads. The user's own values win. */
function setDefaults(): void {
  const { env } = process;
  env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  // Otherwise recent GPUs round the factors of a product to 10 bits, and results differ from other backends'.
  env.NVIDIA_TF32_OVERRIDE ??= '0';
  env.TF_FORCE_GPU_ALLOW_GROWTH ??= 'true';
  // Given several GPUs, the binding uploads to the last and computes on the first.
  env.CUDA_VISIBLE_DEVICES ??= '0';
  // oneDNN caches a plan for each shape, and patch counts make new shapes at every step.
  env.TF_ENABLE_ONEDNN_OPTS ??= '0';
  if (env.ENTROPY_MOE_THREADS) env.TF_NUM_INTRAOP_THREADS ??= env.ENTROPY_MOE_THREADS;
}

function loadBinding(path: string): Binding {
  setDefaults();
  try {
    return require(path);
  } catch (error) {
    throw new InputError(`The cuda backend's binding does not load: ${messageOf(error)}. ${BUILD_REMEDY}`);
  }
}

/** Makes TensorFlow's C library the active backend. Throws an `InputError` that says what is missing. */
export async function useCuda(options: CudaOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['allowCpu'], 'useCuda');
  const { allowCpu = true } = options;
  const driven = hasDriver();
  if (!allowCpu && !driven) throw noGpu(NO_DRIVER);
  const path = findBinding();
  // TensorFlow looks for GPUs once, as the binding loads.
  const obstacle = driven ? loadCudaLibraries(notedWheel()) : NO_DRIVER;
  const binding = loadBinding(path);
  const hardwareGpu = binding.isUsingGpuDevice();
  const cause = obstacle ?? unknownCause();
  if (!allowCpu && !hardwareGpu) throw noGpu(cause);
  const { activate } = await import('./backend.js');
  await activate(binding);
  const device = `TensorFlow ${binding.TF_Version} on ${hardwareGpu ? 'a CUDA GPU' : `the CPU: no GPU found (${cause})`}`;
  return { name: 'cuda', device, hardwareGpu };
}
