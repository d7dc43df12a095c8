// All that the choice of a template, and its fitting, know of a set of examples.

export interface TextPair {
  prompt: string;
  completion: string;
}

export interface ExampleSizes {
  count: number;
  /** The ids of all, and of the longest. */
  length: number;
  longest: number;
}

export function addTo<Key>(counts: Map<Key, number>, key: Key, amount = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}

export const commonestFirst = (counts: Map<string, number>): string[] =>
  [...counts].sort((a, b) => b[1] - a[1]).map(([key]) => key);
