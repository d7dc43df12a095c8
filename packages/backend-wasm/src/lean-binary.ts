/// <reference path="./wasm-file.d.ts" />
// As binary.ts, without what only training needs.
import base64 from './lean-kernels.wasm';

export const moduleText: string = base64;
