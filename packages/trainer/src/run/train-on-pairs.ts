import type { TemplateName } from '@entropy-moe/blt-model';
import { InputError, kindOf, messageOf } from '@entropy-moe/core';
import { messagesOfPair, type Pair } from '@entropy-moe/eval';
import { packIds } from '@entropy-moe/nn';
import { type IdStream, streamOf } from '../batches/stream.js';
import type { Evaluation } from '../data/dataset.js';
import { PairDataset } from '../data/pairs/dataset.js';
import { storeExample } from '../data/pairs/encoding.js';
import { type TrainedModel, type TrainOnTextOptions, trainInMemory } from './in-memory.js';

/** The options of `trainOnPairs`. */
export interface TrainOnPairsOptions extends TrainOnTextOptions {
  /** The held-out examples. Without them, a tenth of the pairs is held out. */
  val?: Iterable<Pair>;
}

/** The scores are those of `train` on the held-out examples. A run that was stopped has none. */
export interface TrainedTask extends TrainedModel, Partial<Omit<Evaluation, 'bitsPerByte' | 'warnings'>> {
  template: TemplateName;
  /** Sentences on which template was chosen, and why. */
  notes: string[];
}

function corpusOf(pairs: Iterable<Pair>, name: string): IdStream {
  if (typeof pairs !== 'object' || !(Symbol.iterator in Object(pairs))) {
    throw new InputError(`trainOnPairs: ${name} must be a list of { prompt, completion }, but got ${kindOf(pairs)}.`);
  }
  const examples = Array.from(pairs, (pair, i) => {
    try {
      const messages = messagesOfPair(pair);
      const example = storeExample(messages);
      // As the readers of files do, it passes over an example with nothing to learn.
      return messages.some(({ role, content, train }) => role === 'assistant' && train !== false && content.length > 0)
        ? [example]
        : [];
    } catch (error) {
      throw new InputError(`trainOnPairs: ${name}[${i}]: ${messageOf(error)}`, { cause: error });
    }
  }).flat();
  if (examples.length === 0) throw new InputError(`trainOnPairs: ${name} holds no example with an answer.`);
  return streamOf(packIds(examples));
}

/** Teaches a model to answer prompts, all in memory. It chooses and scores as `train` does on a file of the same pairs. */
export async function trainOnPairs(pairs: Iterable<Pair>, options: TrainOnPairsOptions = {}): Promise<TrainedTask> {
  const { trained, data, notes, score } = await trainInMemory('trainOnPairs', options, ['val'], (settings) => {
    const { val } = options;
    return PairDataset.of(corpusOf(pairs, 'pairs'), val === undefined ? undefined : corpusOf(val, 'val'), settings);
  });
  return { ...score, ...trained, template: data.template as TemplateName, notes };
}
