export { type DocumentPiece, type DocumentStream, type ReadStats, readDocuments } from './documents.js';
export { readJsonFile, readRecords, readTextFile } from './files.js';
export {
  FORMATS,
  type Format,
  type ListOptions,
  type PlacedRecord,
  type ReadOptions,
  type RecordOptions,
} from './options.js';
export { listFolder, listSources, type SourceFile } from './sources.js';
