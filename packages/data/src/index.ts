export { type DocumentStream, readDocuments } from './documents.js';
export { readJsonFile, readRecords, readTextFile } from './files.js';
export {
  FORMATS,
  type Format,
  type ListOptions,
  type PlacedRecord,
  type ReadOptions,
  type RecordOptions,
} from './options.js';
export type { DocumentPiece, ReadStats } from './pieces.js';
export { listFolder, listSources, type SourceFile } from './sources.js';
