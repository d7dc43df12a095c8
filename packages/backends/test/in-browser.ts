import { useWasm } from '@entropy-moe/backend-wasm';
import { expect } from 'vitest';

export const starters = {
  wasm: async () => {
    const info = await useWasm({ threads: 2 });
    expect(info.device).toMatch(/^2 threads/);
    return info;
  },
};
export const quick = Object.keys(starters);
export const wanted = quick;
export const mayBeAbsent = false;

export const fixture = async (path: string) => (await fetch(`/fixtures/${path}`)).blob();
