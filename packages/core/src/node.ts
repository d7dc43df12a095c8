export { cacheFolder } from './node/cache-folder.js';
export { cpuQuota } from './node/control-groups.js';
export { availableMemory, machineMemory, peakMemoryBytes } from './node/memory.js';
export { findModule } from './node/modules.js';
export { findSameFile, pathWithin, realPath } from './node/same-file.js';
export { explainWriteFailure, makeFolder, writeFailure } from './node/writing.js';
