export * from './dtypes.js';
export * from './files.js';
export * from './retry.js';
export * from './runs.js';
export * from './safetensors.js';
export * from './shards.js';
export * from './url.js';
export * from './values.js';
