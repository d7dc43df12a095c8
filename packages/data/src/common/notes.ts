/** How many notes of one kind are spelled out. A folder of a million images must not fill the screen. */
const SHOWN_PER_KIND = 10;

/** What a note is about, in the words that follow "There are 12 more". */
export type NoteKind =
  'skipped files' | 'held-out files left out' | 'notes on encodings' | 'hints on formats' | 'files read as plain text';

/** Collects what a reader should be told about one pass over the data, as a bounded list of sentences. */
export class Notes {
  private readonly kinds = new Map<NoteKind, { count: number; summaryAt: number }>();

  /** `sentences` is kept up to date as notes are added. */
  constructor(readonly sentences: string[] = []) {}

  /** `reason` follows "which". */
  skipped(name: string, reason: string): void {
    this.add('skipped files', `Skipped ${name}, which ${reason}.`);
  }

  add(kind: NoteKind, sentence: string): void {
    const tally = this.kinds.get(kind) ?? { count: 0, summaryAt: 0 };
    this.kinds.set(kind, tally);
    const unshown = ++tally.count - SHOWN_PER_KIND;
    if (unshown <= 1) tally.summaryAt = this.sentences.push(sentence) - 1;
    else this.sentences[tally.summaryAt] = `There are ${unshown.toLocaleString('en-US')} more ${kind}.`;
  }
}
