import { LIMITS } from '../common/limits.js';

/** A long document arrives in several pieces. None is empty, and the consumer may keep the bytes. */
export interface DocumentPiece {
  bytes: Uint8Array;
  first: boolean;
  last: boolean;
}

/** What a pass over the data has read so far. */
export interface ReadStats {
  files: number;
  documents: number;
  /** Of the documents, as UTF-8. */
  bytes: number;
  /** Documents that were null, empty or only white space, and pairs without an answer to learn. */
  skipped: number;
}

/** Marks where documents start and end, drops the blank ones and keeps count. */
export class PieceCutter {
  /** The latest bytes, kept until it is known whether they are the last; all of them while the document is blank. */
  private held: Uint8Array[] = [];
  private blankBytes = 0;
  private hasContent = false;
  private first = true;

  constructor(private readonly stats: ReadStats) {}

  *add(bytes: Uint8Array, blank: boolean, last: boolean): Generator<DocumentPiece> {
    for (let at = 0; at < bytes.length; at += LIMITS.piece) {
      this.held.push(bytes.length > LIMITS.piece ? bytes.slice(at, at + LIMITS.piece) : bytes);
    }
    this.blankBytes += bytes.length;
    this.hasContent ||= !blank || this.blankBytes > LIMITS.piece;
    const ready = this.hasContent ? this.held.splice(0, this.held.length - (last ? 0 : 1)) : [];
    for (const [i, piece] of ready.entries()) {
      const { first } = this;
      this.first = false;
      this.stats.documents += Number(first);
      this.stats.bytes += piece.length;
      yield { bytes: piece, first, last: last && i === ready.length - 1 };
    }
    if (!last) return;
    this.stats.skipped += Number(!this.hasContent);
    [this.held, this.blankBytes, this.hasContent, this.first] = [[], 0, false, true];
  }
}
