export { type Attend, attendPacked } from './attend.js';
export { CacheStep, KeyValueCache } from './cache.js';
export { type LocalConfig, localCheck, type StackConfig, stackCheck, stackConfig } from './config.js';
export { localSchema, stackSchema } from './deprecated.js';
export { documentEnds, packIds } from './documents.js';
export { AttentionBlock, Block, CrossAttention, type FeedForward, RmsNorm, SwiGlu } from './layers.js';
export { pageStacks, pageTable, prefetchStacks } from './paging.js';
export {
  type InitScales,
  Parameter,
  type ParameterOptions,
  type ParameterRole,
  Parameters,
  type Routed,
} from './parameters.js';
export { rowsInPieces } from './pieces.js';
