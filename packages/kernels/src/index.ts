import { fileURLToPath } from 'node:url';

/** The folder of the C++. Whoever compiles it also puts a `system.h` on the include path. */
export const KERNEL_SOURCES: string = fileURLToPath(new URL('../native', import.meta.url));

/** Files that compile together. Parsing the intrinsics' headers once per file would double the build time. */
export const KERNEL_UNITS: string[][] = [
  ['gemm', 'streaming', 'products', 'feed_forward', 'decode_feed_forward', 'muon'],
  ['attention', 'decode_attention', 'patches', 'rows', 'routing', 'elementwise', 'adamw'],
  ['threads', 'memory'],
];
export const BINDING_UNIT: string[] = ['bindings', 'bind_ops', 'bind_optimizers', 'bind_tensors', 'replay'];
