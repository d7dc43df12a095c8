// Compiles the module, and gives it a memory and its first instance.
import { InputError, messageOf } from '@entropy-moe/core';
import { type Exports, type Host, instantiate, type Shared } from './instance.js';

const PAGE_BYTES = 2 ** 16;
const INITIAL_BYTES = 2 ** 21;
/** Shared memory reserves its greatest size at once, which a phone or a 32-bit system may refuse. */
const LIMITS = [2 ** 32, 2 ** 31, 2 ** 30, 2 ** 28];

export interface Module extends Shared {
  exports: Exports;
  limitBytes: number;
  /** The text that starts at an address. */
  textAt(address: number): string;
}

/** A call that the kernels refused. Its message lacks the name of the binding. */
export class Refusal extends Error {}

export type Inflate = (packed: Uint8Array<ArrayBuffer>) => Promise<BufferSource>;

export const inflateInPage: Inflate = (packed) =>
  new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer();

/** Where a module's bytes come from. */
export interface Source {
  binary: Promise<{ moduleText: string }>;
  inflate: Inflate;
}

async function bytesOf({ binary, inflate }: Source): Promise<BufferSource> {
  const text = atob((await binary).moduleText);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < packed.length; i++) packed[i] = text.charCodeAt(i);
  return inflate(packed);
}

function largestMemory(): { memory: WebAssembly.Memory; limitBytes: number } {
  let refusal: unknown;
  for (const limitBytes of LIMITS) {
    try {
      const pages = { initial: INITIAL_BYTES / PAGE_BYTES, maximum: limitBytes / PAGE_BYTES };
      return { memory: new WebAssembly.Memory({ ...pages, shared: true }), limitBytes };
    } catch (error) {
      refusal = error;
    }
  }
  throw refusal;
}

function canSleep(memory: WebAssembly.Memory): boolean {
  try {
    Atomics.wait(new Int32Array(memory.buffer), 0, 1, 0);
    return true;
  } catch {
    return false;
  }
}

async function load(source: Source, startWorker: Host['startWorker']): Promise<Module> {
  const module = await WebAssembly.compile(await bytesOf(source));
  const { memory, limitBytes } = largestMemory();
  const textAt = (address: number): string => {
    const bytes = new Uint8Array(memory.buffer, address);
    return String.fromCharCode(...bytes.subarray(0, bytes.indexOf(0)));
  };
  const host: Host = {
    startWorker,
    refuse(problem) {
      throw new Refusal(textAt(problem));
    },
    refuseValue(name, format, a, b) {
      throw new Refusal(`${textAt(name)} ${textAt(format).replace('%td', `${a}`).replace('%td', `${b}`)}`);
    },
    outOfMemory() {
      throw new InputError(
        `The wasm backend has run out of memory; it can use ${(limitBytes / 1e9).toFixed(1)} GB at most. ` +
          'Use a smaller model or batch, weights exported as int8, or the native backend, which has no such limit.',
      );
    },
  };
  const exports = await instantiate({ module, memory }, host);
  exports.__wasm_call_ctors();
  if (!canSleep(memory)) exports.forbidSleep();
  return { module, memory, exports, limitBytes, textAt };
}

export async function loadModule(source: Source, startWorker: Host['startWorker']): Promise<Module> {
  try {
    return await load(source, startWorker);
  } catch (error) {
    throw new InputError(
      `The wasm backend cannot start (${messageOf(error)}). It needs WebAssembly with SIMD, exceptions and shared ` +
        "memory, as in Node 20 and current browsers, and a page's Content-Security-Policy must allow 'wasm-unsafe-eval'.",
    );
  }
}
