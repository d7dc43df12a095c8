export { LocalEncoder } from './encoder.js';
export { type HashConfig, MAX_HASH_FUNCTIONS, NgramHasher } from './hash.js';
