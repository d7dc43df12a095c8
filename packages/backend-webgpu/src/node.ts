import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { InputError, messageOf, refuseUnknownOptions } from '@entropy-moe/core';
import type { BackendInfo } from '@entropy-moe/tensor';
import { ADAPTER_OPTIONS, FACTS, identityOf, start } from './adapter.js';
import { dawnDoesNotLoad } from './dawn-failure.js';
import type { WebGpuOptions } from './options.js';

export type { WebGpuOptions };

const LINUX = process.platform === 'linux';
const REMEDY = LINUX
  ? "Install the GPU's Vulkan driver and the loader (`apt install libvulkan1`). " +
    'Without a GPU, `apt install chromium` brings SwiftShader, which is slow but good for tests.'
  : 'Update the graphics driver, or use another backend.';

/** One of these exists on a Linux machine with a GPU: Mesa, NVIDIA, WSL, Arm Mali. */
const GPU_DEVICES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg', '/dev/mali0'];
const BROWSER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
  '/opt/google/chrome',
];
const SWIFTSHADER = 'vk_swiftshader_icd.json';
const RTLD_LAZY_NODELETE = 0x1001;

/** Held for the life of the process: Dawn shuts down under its devices when this object is collected. */
let gpu: GPU | undefined;

function locateDawn(): string {
  try {
    return pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
  } catch {
    throw new InputError('The webgpu backend needs Dawn in Node. Install it with `npm install webgpu`.');
  }
}

/** Asks in a child process, because Dawn writes its complaints about drivers straight to standard error. */
async function askForHardware(dawn: string): Promise<string | undefined> {
  if (LINUX && !GPU_DEVICES.some((path) => existsSync(path))) return undefined;
  const script = `
    globalThis.gpu = (await import(${JSON.stringify(dawn)})).create([]);
    const { info } = await gpu.requestAdapter(${JSON.stringify(ADAPTER_OPTIONS)});
    const facts = JSON.stringify(info, ${JSON.stringify(FACTS)});
    process.stdout.write(facts, () => process.exit());`;
  try {
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
      timeout: 20_000,
    });
    return identityOf(JSON.parse(stdout));
  } catch {
    return undefined;
  }
}

let hardware: string | undefined;

/** Names the hardware GPU that `useWebGpu` would take, if there is one. Dawn does not load in this process. */
export async function findGpu(): Promise<string | undefined> {
  hardware ??= await askForHardware(locateDawn());
  return hardware;
}

/** Points Vulkan at a browser's SwiftShader, unless the user has chosen a driver. */
function offerSwiftShader(): void {
  const folder = BROWSER_FOLDERS.find((path) => existsSync(join(path, SWIFTSHADER)));
  if (!folder) return;
  if (!process.env.VK_DRIVER_FILES) process.env.VK_ICD_FILENAMES ||= join(folder, SWIFTSHADER);
  try {
    // The system may have no Vulkan loader, but the browser has. Once that is in memory, Dawn finds it by name.
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), RTLD_LAZY_NODELETE);
  } catch {
    // It always throws, since the library is no Node addon; the flag keeps it loaded.
  }
}

async function loadDawn(dawn: string): Promise<GPU> {
  try {
    const { create, globals }: typeof import('webgpu') = await import(/* @vite-ignore */ dawn);
    Object.assign(globalThis, globals);
    return create([]);
  } catch (error) {
    throw dawnDoesNotLoad(messageOf(error));
  }
}

/** Makes WebGPU, through Dawn, the active backend. Throws an `InputError` that says what is missing. */
export async function useWebGpu(options: WebGpuOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['allowSoftware'], 'useWebGpu');
  if (!gpu) {
    const dawn = locateDawn();
    if (!(await findGpu())) {
      if (options.allowSoftware === false) throw new InputError(`WebGPU found no hardware GPU. ${REMEDY}`);
      if (LINUX) offerSwiftShader();
    }
    const loaded = await loadDawn(dawn);
    gpu ??= loaded;
  }
  return start(gpu, options, REMEDY);
}
