import { InputError } from '@entropy-moe/core';
import type { ReadOptions } from '@entropy-moe/data';
import { type Choices, chooseSettings } from '../settings.js';
import { holdOut, type IdStream, type Piece, piecesOf } from '../stream.js';
import { type Corpus, type IngestOptions, openCorpus } from './corpus.js';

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
  ) {}

  static async open({ data, val, read }: DataOptions, options: Omit<IngestOptions, 'read'> = {}): Promise<Corpora> {
    if (listOf(data).includes('-') && listOf(val).includes('-')) {
      throw new InputError('Standard input can be read only once. Give the data or --val as a file.');
    }
    const open = async (sources: string[]): Promise<Corpus> => {
      const corpus = await openCorpus(sources, { ...options, read });
      if (corpus.facts.bytes > 0) return corpus;
      corpus.close();
      const name = sources.map((source) => (source === '-' ? 'standard input' : source)).join(', ') || 'data';
      throw new InputError(`${name}: there is no text in it, or every document is empty. Give a file with some text.`);
    };
    // The held-out text is usually the smaller, so a mistake in it shows at once.
    const heldOut = listOf(val).length > 0 ? await open(listOf(val)) : undefined;
    try {
      return new Corpora(await open(listOf(data)), heldOut);
    } catch (error) {
      heldOut?.close();
      throw error;
    }
  }

  split(heldOutBytes: number): { training: IdStream; heldOut: IdStream } {
    const { data, val } = this;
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
  const { heldOutBytes } = chooseSettings(options).training;
  const corpora = await Corpora.open(options);
  try {
    yield* piecesOf(corpora.split(heldOutBytes).heldOut);
  } finally {
    corpora.close();
  }
}
