export { cacheFolder } from './node/cache-folder.js';
export { cpuQuota } from './node/control-groups.js';
export { availableMemory, machineMemory, peakMemoryBytes } from './node/memory.js';
