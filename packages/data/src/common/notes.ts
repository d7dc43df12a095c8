/** How many notes of one kind are spelled out. A folder of a million images must not fill the screen. */
const SHOWN_PER_KIND = 10;
const MOST_DETAILS = 50;

/** What a note is about, in the words that follow "There are 12 more". */
export type NoteKind =
  'skipped files' | 'held-out files left out' | 'notes on encodings' | 'hints on formats' | 'files read as plain text';

/** Something that may be true of many records and files, and is said once for all of them. */
export interface Finding {
  /** Whether the result is probably not what the user wants. */
  isWarning?: boolean;
  /** What follows the names of the files. `details` are distinct, in the order in which they were met. */
  say(count: number, details: string[]): string;
}

interface Tally {
  count: number;
  files: Set<string>;
  details: Set<string>;
}

/** Such as "1 record" or "1,200 records". */
export const countOf = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** Collects what a reader should be told about one pass over the data, as bounded lists of sentences. */
export class Notes {
  private readonly kinds = new Map<NoteKind, { count: number; summaryAt: number }>();
  private readonly tallies = new Map<Finding, Tally>();

  /** `sentences` is kept up to date as notes are added. Findings join either list in `summarize`. */
  constructor(
    readonly sentences: string[] = [],
    readonly warnings: string[] = [],
  ) {}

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

  /** Counts one more case of a finding. */
  found(finding: Finding, file: string, details: readonly string[] = []): void {
    const tally = this.tallies.get(finding) ?? { count: 0, files: new Set(), details: new Set() };
    this.tallies.set(finding, tally);
    tally.count++;
    tally.files.add(file);
    for (const detail of details) if (tally.details.size < MOST_DETAILS) tally.details.add(detail);
  }

  /** Puts the findings into words, once the pass is over. */
  summarize(): void {
    for (const [finding, { count, files, details }] of this.tallies) {
      const [first] = files;
      const where = files.size > 1 ? `${first} and ${countOf(files.size - 1, 'other file')}` : first;
      (finding.isWarning ? this.warnings : this.sentences).push(`${where}: ${finding.say(count, [...details])}`);
    }
    this.tallies.clear();
  }
}
