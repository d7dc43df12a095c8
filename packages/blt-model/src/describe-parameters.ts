import type { ParameterCounts } from './count.js';

const withCommas = (count: number): string => count.toLocaleString('en-US');

/** The one account of a model's size that every command and page shows: all that is stored, then parts that add up to it. */
export function describeParameters({ all, total, active, hashTable, entropyModel, routers }: ParameterCounts): string {
  const parts = [
    `${withCommas(total)} network${active < total ? ` (${withCommas(active)} active)` : ''}`,
    ...Object.entries({ 'hash tables': hashTable, 'entropy model': entropyModel, routers })
      .filter(([, count]) => count > 0)
      .map(([name, count]) => `${withCommas(count)} ${name}`),
  ];
  return `${withCommas(all)} parameters = ${parts.join(' + ')}`;
}
