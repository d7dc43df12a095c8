import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { type DocumentPart, documentsOf } from '../../batches/stream.js';
import { type Choices, chooseSettings } from '../../settings/settings.js';
import { Corpora, type DataOptions } from '../corpus/split.js';
import { TRAIN_OPTIONS } from './options.js';

/** The text that `train` holds out when given the same options, in the form that `bitsPerByte` takes. */
export async function* heldOutDocuments(
  options: DataOptions & Pick<Choices, 'preset' | 'overrides'>,
): AsyncGenerator<DocumentPart> {
  refuseUnknownOptions(options, TRAIN_OPTIONS, 'heldOutDocuments');
  const settings = chooseSettings(options);
  const corpora = await Corpora.open(options);
  try {
    const { kind, heldOut } = corpora.dataset(settings);
    if (kind !== 'text') throw new InputError(`heldOutDocuments is for plain text, and this data holds ${kind}.`);
    yield* documentsOf(heldOut);
  } finally {
    corpora.close();
  }
}
