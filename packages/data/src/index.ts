export {
  type DataOptions,
  FORMATS,
  type Format,
  type ListOptions,
  type PlacedRecord,
  type ReadOptions,
  type RecordOptions,
} from './common/options.js';
export {
  type Conversation,
  type DataItem,
  type DocumentStream,
  type Origin,
  readData,
  readDocuments,
} from './readers/documents.js';
export { readJsonFile, readRecords, readTextFile } from './readers/files.js';
export type { DocumentPiece, ReadStats } from './readers/pieces.js';
export { type PromptOptions, readPrompts } from './readers/prompts.js';
export { listFolder, listSources, type SourceFile } from './sources/sources.js';
