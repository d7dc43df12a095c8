import type { Dataset } from '../../data/dataset.js';
import { PairDataset } from '../../data/pairs/dataset.js';
import { TextDataset } from '../../data/text/dataset.js';
import type { Settings } from '../../settings/settings.js';
import type { Corpus } from './corpus.js';
import type { RunReadOptions } from './held-out-files.js';
import { type OpenOptions, openRunData } from './run-data.js';

/** The files that a run trains on and holds out, and how they are read. */
export interface DataOptions {
  /** Files, folders, glob patterns, or `-` for standard input. */
  data: string | string[];
  /** The held-out text. Without it, the last tenth of `data` is held out, up to `heldOutBytes`. */
  val?: string | string[];
  /** How to read both. */
  read?: RunReadOptions;
}

export const listOf = (sources: string | string[] = []): string[] => [sources].flat();

/** A run's data, with its held-out text if that is separate. */
export class Corpora {
  constructor(
    readonly data: Corpus,
    readonly val?: Corpus,
    /** On how the files were read, and on files that perhaps should not have been. */
    readonly notes: string[] = [],
    readonly warnings: string[] = [],
  ) {}

  static async open({ data, val, read = {} }: DataOptions, options: OpenOptions = {}): Promise<Corpora> {
    const opened = await openRunData({ data: listOf(data), val: listOf(val), read }, options);
    return new Corpora(opened.data, opened.val, opened.notes, opened.warnings);
  }

  /** The one place that tells the kinds of data apart. */
  dataset(settings: Settings): Dataset {
    const { data, val } = this;
    if (data.facts.turns) return PairDataset.of(data, val, settings);
    if (val) return new TextDataset(data, val, val.facts.bytes, data.facts.documents);
    return TextDataset.withLastTenthHeldOut(data, data.facts, settings.training.heldOutBytes);
  }

  close(): void {
    this.data.close();
    this.val?.close();
  }
}
