// Words for what differs between a saved run and the one that is asked for now. Each list is empty if nothing does.
import { isDeepStrictEqual } from 'node:util';
import type { CorpusFacts } from '../corpus/corpus.js';

type Facts = Pick<CorpusFacts, 'digest' | 'bytes' | 'documents'> | null;

/** @internal */
export const changeOfValue = (name: string, was: unknown, is: unknown): string[] =>
  isDeepStrictEqual(was, is) ? [] : [`${name} was ${JSON.stringify(was)} and is now ${JSON.stringify(is)}`];

const describe = (facts: Facts): string =>
  facts ? `${facts.bytes} bytes in ${facts.documents} document${facts.documents === 1 ? '' : 's'}` : 'not given';

/** @internal */
export function changeOfData(before: Record<'data' | 'val', Facts>, now: Record<'data' | 'val', Facts>): string[] {
  return (['data', 'val'] as const).flatMap((key) => {
    if (before[key]?.digest === now[key]?.digest) return [];
    const [was, is] = [before[key], now[key]].map(describe);
    const name = key === 'val' ? 'the --val data' : 'the data';
    return `${name} has changed: it was ${was} and is now ${was === is ? 'other text of that size' : is}`;
  });
}
