// Builds the committed WebAssembly modules again, after a change to the C++: `npm run build:wasm`.
import { writeFileSync } from 'node:fs';
import { buildWasm, COMMITTED_MODULES } from './wasm.js';

for (const [path, flags] of COMMITTED_MODULES) {
  const module = await buildWasm(flags);
  writeFileSync(path, module);
  console.log(`Wrote ${module.length} bytes to ${path}`);
}
