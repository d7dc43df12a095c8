/// <reference path="./wasm-file.d.ts" />
// The build puts the module into this file as text, deflated and in base64, so that no bundler has to be told about a .wasm file.
import base64 from './kernels.wasm';

export const moduleText: string = base64;
