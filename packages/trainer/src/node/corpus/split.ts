import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import type { DataOptions as ReadOptions } from '@entropy-moe/data';
import { holdOut, type IdStream, type Piece, piecesOf } from '../../batches/stream.js';
import { type ExampleSplit, splitExamples } from '../../data/pairs/examples.js';
import { type Choices, chooseSettings, type Settings } from '../../settings/settings.js';
import { TRAIN_OPTIONS } from '../options.js';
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
  private examples?: ExampleSplit;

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

  split({ model, training: { heldOutBytes } }: Settings): { training: IdStream; heldOut: IdStream } | ExampleSplit {
    const { data, val } = this;
    if (data.facts.turns) {
      this.examples ??= splitExamples(data, val, model.contextBytes, heldOutBytes);
      return this.examples;
    }
    return val ? { training: data, heldOut: val } : holdOut(data, data.facts.bytes, heldOutBytes);
  }

  close(): void {
    this.data.close();
    this.val?.close();
  }
}

/** The text that `train` holds out when given the same options, in the form that `bitsPerByte` takes. */
export async function* heldOutDocuments(
  options: DataOptions & Pick<Choices, 'preset' | 'overrides'>,
): AsyncGenerator<Piece> {
  refuseUnknownOptions(options, TRAIN_OPTIONS, 'heldOutDocuments');
  const settings = chooseSettings(options);
  const corpora = await Corpora.open(options);
  try {
    if (corpora.data.facts.turns)
      throw new InputError('heldOutDocuments is for plain text, and this data holds pairs.');
    yield* piecesOf(corpora.split(settings).heldOut);
  } finally {
    corpora.close();
  }
}
