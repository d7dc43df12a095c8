/// <reference types="@webgpu/types" preserve="true" />
import { InputError, workQueue } from '@entropy-moe/core';
import type { BackendInfo } from '@entropy-moe/tensor';
import type { WebGpuOptions } from './options.js';

export const FACTS = ['vendor', 'architecture', 'device', 'description', 'isFallbackAdapter'] as const;
export type AdapterFacts = Pick<GPUAdapterInfo, (typeof FACTS)[number]>;

export const ADAPTER_OPTIONS: GPURequestAdapterOptions = { powerPreference: 'high-performance' };

const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render|\bwarp\b/i;

/** Some software adapters do not call themselves a fallback, so their names count too. */
export function describeAdapter({ vendor, architecture, description, isFallbackAdapter }: AdapterFacts): BackendInfo {
  const software = isFallbackAdapter || SOFTWARE_NAMES.test(`${vendor} ${architecture} ${description}`);
  const name = description || `${vendor} ${architecture}`.trim() || 'unnamed adapter';
  return { name: 'webgpu', device: software ? `${name} (software)` : name, hardwareGpu: !software };
}

/** All that a hardware adapter says about itself, which in Dawn includes its driver. Undefined for software. */
export function identityOf(facts: AdapterFacts): string | undefined {
  const { vendor, architecture, device, description } = facts;
  if (!describeAdapter(facts).hardwareGpu) return undefined;
  return [vendor, architecture, device, description].filter(Boolean).join(', ') || 'unnamed adapter';
}

const inTurn = workQueue();

/** Starts the backend on `gpu`, or returns to it. `remedy` says how to get an adapter. Calls take turns. */
export function start(gpu: GPU, { allowSoftware = true }: WebGpuOptions, remedy: string): Promise<BackendInfo> {
  return inTurn(async () => {
    const adapter = await gpu.requestAdapter(ADAPTER_OPTIONS);
    if (!adapter) throw new InputError(`WebGPU found no adapter. ${remedy}`);
    const info = describeAdapter(adapter.info);
    if (!info.hardwareGpu && !allowSoftware) {
      throw new InputError(`WebGPU found no hardware GPU, only ${info.device}. ${remedy}`);
    }
    // Imported late, so that a refusal costs no loading of TensorFlow.js.
    const { activate } = await import('./activate.js');
    await activate(gpu, adapter);
    return info;
  });
}
