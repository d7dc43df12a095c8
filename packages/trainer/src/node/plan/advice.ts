// What the user should know about a run before it starts.
import { z } from 'zod';
import { sharedShare } from '../../data/text/overlap.js';
import { overlapWarnings, planWarnings, tooLongWarnings } from '../../data/warnings.js';
import { notePath, readNote, writeNote } from '../corpus/cache.js';
import type { Corpora } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';

export interface Advice {
  /** Sentences on how the data was read: files left out and why, encodings, hints. */
  notes: string[];
  /** Sentences on why the model or its figure may disappoint. */
  warnings: string[];
}

export async function adviceOn(state: RunState, corpora: Corpora, signal?: AbortSignal): Promise<Advice> {
  const { preset, settings, data, val, init, processes } = state;
  const split = corpora.split(settings);
  const { training: text, heldOut } = split;
  // Finding the shared text takes a pass over the whole corpus, so it is done once.
  const note = notePath(['shared text', data.digest, val?.digest, text.length]);
  const share =
    'shared' in split
      ? split.shared
      : (readNote(note, z.number()) ?? writeNote(note, await sharedShare(text, heldOut, signal)));
  return {
    notes: [...corpora.notes],
    warnings: [
      ...corpora.warnings,
      ...('tooLong' in split ? tooLongWarnings(split.tooLong, settings.model.contextBytes) : []),
      ...overlapWarnings(share),
      ...planWarnings(settings.training, preset, { text, processes, fresh: init === null }),
    ],
  };
}
