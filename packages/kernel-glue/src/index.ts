export type { Addon } from './addon.js';
export { registerAddon } from './kernels/register.js';
export { checkThreads, describeThreads } from './threads.js';
