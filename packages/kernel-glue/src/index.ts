export type { Addon } from './addon.js';
export { registerAddon } from './register.js';
export { checkThreads, describeThreads } from './threads.js';
