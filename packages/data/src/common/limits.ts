import { InputError } from '@entropy-moe/core';

export const MIB = 2 ** 20;

/** Sizes in bytes. Plain files and documents have no limit: these bound memory, and what a packed file may grow to. */
export const LIMITS = {
  /** One `DocumentPiece`. */
  piece: MIB / 4,
  /** A CSV row, or a JSON record without its text field. Counted in UTF-16 units. */
  record: 128 * MIB,
  /** A file that `readTextFile` or `readJsonFile` returns whole. Counted in UTF-16 units. */
  wholeFile: 64 * MIB,
  /** The unpacked Parquet data that is decoded at once. */
  parquetBlock: 1024 * MIB,
  /** An Arrow file, which is loaded whole, and what its buffers unpack to. */
  arrowFile: 1024 * MIB,
  /** The XML of a workbook's sheet, or of its strings, which are held whole. */
  workbookPart: 1024 * MIB,
  /** How deep the lists and objects of a JSON record may lie in one another. */
  jsonDepth: 1000,
  /** What is held of a stray JSON or CSV file until its first record decides how it is read. In UTF-16 units. */
  firstRecord: 8 * MIB,
  ignoreFile: MIB,
  /** By default, a file may unpack to this much, or to `unpackedRatio` times its size if that is more. */
  unpacked: 1024 * MIB,
  unpackedRatio: 100,
  /** How many archives may lie one inside another. */
  archiveDepth: 3,
  /** A path in an archive. */
  memberName: 4096,
} as const;

export function tooLarge(place: string, what: string, limit: number, remedy: string): InputError {
  return new InputError(`${place}: ${what} is larger than the limit of ${limit / MIB} MiB. ${remedy}`);
}
