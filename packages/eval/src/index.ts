export {
  type BitsPerByte,
  type BitsPerByteOptions,
  bitsPerByte,
  type Document,
  type ScoredBatch,
} from './bits-per-byte.js';
