import { InputError } from '@entropy-moe/core';

export const MIB = 2 ** 20;

/** Sizes in bytes. Files and documents have no limit: these bound what must be in memory at once. */
export const LIMITS = {
  /** One `DocumentPiece`. */
  piece: MIB / 4,
  /** A CSV row, or a JSON record without its text field. Counted in UTF-16 units. */
  record: 128 * MIB,
  /** A file that `readTextFile` or `readJsonFile` returns whole. Counted in UTF-16 units. */
  wholeFile: 64 * MIB,
  /** The unpacked Parquet data that is decoded at once. */
  parquetBlock: 1024 * MIB,
  /** An Arrow file, which is loaded whole. */
  arrowFile: 1024 * MIB,
} as const;

export function tooLarge(place: string, what: string, limit: number, remedy: string): InputError {
  return new InputError(`${place}: ${what} is larger than the limit of ${limit / MIB} MiB. ${remedy}`);
}
