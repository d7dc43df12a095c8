/// <reference path="./wasm-file.d.ts" />
// As binary.ts, for engines with relaxed SIMD.
import base64 from './relaxed-kernels.wasm';

export const moduleText: string = base64;
