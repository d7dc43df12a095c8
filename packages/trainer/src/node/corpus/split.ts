import { InputError } from '@entropy-moe/core';
import type { DataOptions as ReadOptions } from '@entropy-moe/data';
import type { Dataset } from '../../data/dataset.js';
import { PairDataset } from '../../data/pairs/dataset.js';
import { TextDataset } from '../../data/text/dataset.js';
import type { Settings } from '../../settings/settings.js';
import { type Corpus, type IngestOptions, openCorpus } from './corpus.js';
import { trainingSources } from './held-out-files.js';

export interface DataOptions {
  /** Files, folders, glob patterns, or `-` for standard input. */
  data: string | string[];
  /** The held-out text. Without it, the last tenth of `data` is held out, up to `heldOutBytes`. */
  val?: string | string[];
  /** How to read both. */
  read?: ReadOptions;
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

  /** `resumed` is the digest of the data that a resumed run began with. */
  static async open(
    { data, val, read }: DataOptions,
    { resumed, ...options }: Omit<IngestOptions, 'read'> & { resumed?: string } = {},
  ): Promise<Corpora> {
    if (listOf(data).includes('-') && listOf(val).includes('-')) {
      throw new InputError('Standard input can be read only once. Give the data or --val as a file.');
    }
    const open = async (sources: string[], how?: ReadOptions): Promise<Corpus> => {
      const corpus = await openCorpus(sources, { ...options, read: how });
      if (corpus.facts.bytes > 0) return corpus;
      corpus.close();
      const name = sources.map((source) => (source === '-' ? 'standard input' : source)).join(', ') || 'data';
      throw new InputError(`${name}: there is no text in it, or every document is empty. Give a file with some text.`);
    };
    // The held-out text is usually the smaller, so a mistake in it shows at once.
    const heldOut = listOf(val).length > 0 ? await open(listOf(val), read) : undefined;
    try {
      const training = await trainingSources(listOf(data), listOf(val), read);
      const corpus = await open(training.sources, training.read);
      // A run of checkpoint version 1 trained on its --val files, and has to go on with the text that it began with.
      if (resumed && corpus.facts.digest !== resumed && training.leftOut) {
        const whole = await open(listOf(data), read);
        (whole.facts.digest === resumed ? corpus : whole).close();
        if (whole.facts.digest === resumed) return new Corpora(whole, heldOut, whole.notes);
      }
      if (heldOut && !heldOut.facts.turns !== !corpus.facts.turns) {
        corpus.close();
        const [pairs, text] = (corpus.facts.turns ? [data, val] : [val, data]).map((some) => listOf(some).join(', '));
        throw new InputError(
          `${pairs} holds prompts with completions, and ${text} plain text. --val must be of the data's kind.`,
        );
      }
      const notes = new Set([...training.notes, ...corpus.notes, ...(heldOut?.notes ?? [])]);
      return new Corpora(corpus, heldOut, [...notes], training.warnings);
    } catch (error) {
      heldOut?.close();
      throw error;
    }
  }

  /** The one place that tells the kinds of data apart. */
  dataset(settings: Settings): Dataset {
    const { data, val } = this;
    if (data.facts.turns) return new PairDataset(data, val, settings);
    if (val) return new TextDataset(data, val, val.facts.bytes, data.facts.documents);
    return TextDataset.withLastTenthHeldOut(data, data.facts, settings.training.heldOutBytes);
  }

  close(): void {
    this.data.close();
    this.val?.close();
  }
}
