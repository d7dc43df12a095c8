// TensorFlow opens NVIDIA's libraries by name, and skips every GPU if one is not on its library path. A library that is
// in memory already is found by its name wherever it came from, so those that pip installed are loaded first.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@entropy-moe/core';
import { BUILD_REMEDY } from './locate.js';

/** What a TensorFlow for CUDA 12 demands, each after those that it needs, with its folder under `nvidia/`. */
const LIBRARIES = {
  'libcudart.so.12': 'cuda_runtime',
  'libnvJitLink.so.12': 'nvjitlink',
  'libcublasLt.so.12': 'cublas',
  'libcublas.so.12': 'cublas',
  'libcufft.so.11': 'cufft',
  'libcusparse.so.12': 'cusparse',
  'libcusolver.so.11': 'cusolver',
  'libcudnn.so.9': 'cudnn',
};

const RTLD_LAZY_NODELETE = 0x1001;

/** Loads a library for good, or returns the loader's complaint. */
function load(library: string): string | undefined {
  try {
    process.dlopen({ exports: {} }, library, RTLD_LAZY_NODELETE);
  } catch (error) {
    // Node says this of any library that loads but is no addon.
    if (!/did not self-register/.test(messageOf(error))) return messageOf(error);
  }
  return undefined;
}

function isCpuOnly(wheel: string): boolean {
  const facts = join(wheel, 'python', 'platform', 'build_info.py');
  return existsSync(facts) && /is_cuda_build\W+False/.test(readFileSync(facts, 'utf8'));
}

/** Loads each library from beside the wheel, or else from the system. Returns what will keep TensorFlow off the GPU. */
export function loadCudaLibraries(wheel: string | undefined): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const remedy = BUILD_REMEDY.slice(0, -1);
  if (wheel && isCpuOnly(wheel)) return `the wheel in ${wheel} has no CUDA support. ${remedy}`;
  const problems = Object.entries(LIBRARIES).flatMap(([name, folder]) => {
    const installed = wheel && join(wheel, '..', 'nvidia', folder, 'lib', name);
    if (!installed || !existsSync(installed)) return load(name) ? `${name} is missing` : [];
    const complaint = load(installed);
    return complaint ? `${name} does not load: ${complaint}` : [];
  });
  return problems.length > 0 ? `${problems.join(', ')}. ${remedy}` : undefined;
}
