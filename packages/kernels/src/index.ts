import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of the C++. Whoever compiles it also puts a `system.h` on the include path. A bundle has no such folder. */
export const KERNEL_SOURCES: string = join(import.meta.url ? fileURLToPath(import.meta.url) : '', '../../native');

/** Files that compile together. Parsing the intrinsics' headers once per file would double the build time. */
export const KERNEL_UNITS: string[][] = [
  ['gemm', 'streaming', 'products', 'feed_forward', 'decode_feed_forward', 'muon'],
  ['attention', 'decode_attention', 'patches', 'rows', 'routing', 'elementwise', 'adamw'],
  ['threads', 'memory'],
];
/** @internal */
export const BINDING_UNIT: string[] = ['bindings', 'bind_ops', 'bind_optimizers', 'bind_tensors', 'replay'];
