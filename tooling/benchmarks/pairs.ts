import { readRecords } from '@entropy-moe/data';
import type { TextPair } from '../testing/pairs.js';

/** All the records of a file of `prompt` and `completion`. */
export async function pairsIn(path: string): Promise<TextPair[]> {
  const pairs: TextPair[] = [];
  for await (const { value } of readRecords(path)) pairs.push(value as TextPair);
  return pairs;
}
