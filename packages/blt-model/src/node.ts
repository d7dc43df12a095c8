export {
  type ConversionReport,
  type ConvertOptions,
  exportModel,
  type PruningReport,
  pruneFiles,
  type StoredModel,
  upcycleFiles,
} from './format/node/convert.js';
export { inspectModel, type ModelInspection } from './format/node/inspect.js';
export { type LoadOptions, loadModel, readModelConfig, weightsOnDisk } from './format/node/load.js';
export type { SourceOptions } from './format/node/locate.js';
export { loadPlugins, type PluginHost } from './format/node/plugins.js';
export { type SaveOptions, saveModel } from './format/node/save.js';
export { type LazyTensor, openSafetensors, type SafetensorsFile, writeSafetensors } from './format/node/tensor-file.js';
