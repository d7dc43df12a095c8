import { decode, decodeTurns } from '@entropy-moe/core';
import type { Spelling } from '../spelling-config.js';
import { AlignedSpeller } from './aligned.js';
import { LabelSpeller } from './labels.js';
import { type Speller, textOf } from './speller.js';

const spellers = new WeakMap<Spelling, Speller>();

/** @internal */
export function spellerOf(spelling: Spelling): Speller {
  const speller =
    spellers.get(spelling) ?? (spelling.kind === 'labels' ? new LabelSpeller(spelling) : new AlignedSpeller(spelling));
  spellers.set(spelling, speller);
  return speller;
}

/** What a speller reads of the ids that `applyTemplate` gives: all turns but the system's. Ids without turns are a text. */
export function questionIn(ids: Int32Array): string {
  const turns = decodeTurns(ids);
  if (turns.length === 0) return textOf(decode(ids));
  return turns.flatMap(({ role, content }) => (role === 'system' ? [] : [textOf(content)])).join('\n');
}
