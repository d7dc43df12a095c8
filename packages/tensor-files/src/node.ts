export * from './node/disk.js';
export * from './node/lock.js';
export * from './node/owner.js';
