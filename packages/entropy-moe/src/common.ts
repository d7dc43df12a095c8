// What is the same in Node and in a page.
export {
  type BltModel,
  type Completion,
  type GenerateOptions,
  type Prompt,
  serializeModel,
} from '@entropy-moe/blt-model';
export { InputError } from '@entropy-moe/core';
export type { TrainedModel, TrainedTask, TrainOnPairsOptions, TrainOnTextOptions } from '@entropy-moe/trainer';
