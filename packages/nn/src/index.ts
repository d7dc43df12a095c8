export { type Attend, attendPacked, KeyValueCache } from './attend.js';
export { type LocalConfig, localSchema, type StackConfig, stackConfig, stackSchema } from './config.js';
export { documentEnds, packIds } from './documents.js';
export { AttentionBlock, Block, CrossAttention, type FeedForward, RmsNorm, SwiGlu } from './layers.js';
export { type InitScales, Parameter, type ParameterOptions, type ParameterRole, Parameters } from './parameters.js';
