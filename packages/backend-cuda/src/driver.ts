import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { findBinding } from './locate.js';

/** One of these exists on a Linux machine with NVIDIA's driver, directly or under WSL. */
const DRIVER_DEVICES = ['/dev/nvidiactl', '/dev/dxg'];

/** Elsewhere than on Linux, only TensorFlow can tell. */
export const hasDriver = (): boolean => process.platform !== 'linux' || DRIVER_DEVICES.some((path) => existsSync(path));

/**
 * Names the GPU that `useCuda` would try, with its driver, if there is one. It loads nothing, and throws an
 * `InputError` if the binding is not built.
 */
export async function findGpu(): Promise<string | undefined> {
  const [id] = (process.env.CUDA_VISIBLE_DEVICES ?? '0').split(',');
  if (!hasDriver() || id === '' || id === '-1') return undefined;
  findBinding();
  const query = [`--id=${id}`, '--query-gpu=name,driver_version,memory.total', '--format=csv,noheader'];
  // A container may have the driver without its tools.
  const answer = await promisify(execFile)('nvidia-smi', query, { timeout: 20_000 }).catch(() => undefined);
  return answer?.stdout.trim() || `GPU ${id}`;
}
