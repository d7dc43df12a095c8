export {
  type Conversation,
  type DataItem,
  type DocumentStream,
  type Origin,
  readData,
  readDocuments,
} from './documents.js';
export { readJsonFile, readRecords, readTextFile } from './files.js';
export {
  type DataOptions,
  FORMATS,
  type Format,
  type ListOptions,
  type PlacedRecord,
  type ReadOptions,
  type RecordOptions,
} from './options.js';
export type { DocumentPiece, ReadStats } from './pieces.js';
export { type PromptOptions, readPrompts } from './prompts.js';
export { listFolder, listSources, type SourceFile } from './sources.js';
