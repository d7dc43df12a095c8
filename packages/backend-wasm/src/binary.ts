/// <reference path="./wasm-file.d.ts" />
// The build puts the module into this file as text, so that no bundler has to be told about a .wasm file.
import base64 from './kernels.wasm';

export function moduleBytes(): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
