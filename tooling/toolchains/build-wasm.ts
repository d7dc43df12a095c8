// Builds the committed WebAssembly module again, after a change to the C++: `npm run build:wasm`.
import { writeFileSync } from 'node:fs';
import { buildWasm, COMMITTED_MODULE } from './wasm.js';

const module = await buildWasm();
writeFileSync(COMMITTED_MODULE, module);
console.log(`Wrote ${module.length} bytes to ${COMMITTED_MODULE}`);
