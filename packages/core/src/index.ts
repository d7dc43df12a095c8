export { kindOf, refuseUnknownOptions } from './arguments.js';
export { mean, median, quantile, sum } from './averages.js';
export { InputError, messageOf } from './errors.js';
export { Random, type RandomState } from './random.js';
export { applyOverrides, flattenSettings, type Overrides, validate } from './settings.js';
export { decodeTurns, END_OF_TURN, encodeTurns, type Message, turnsOf } from './turns.js';
export { BOS, BYTE_OFFSET, decode, EOS, encode, PAD, type Text, toBytes, VOCAB_SIZE } from './vocabulary.js';
export { workQueue } from './work-queue.js';
