import { Random } from '@entropy-moe/core';

/** Different pairs that are remembered, which bounds the memory. */
const MOST_PAIRS = 200_000;

/** Seeding a generator hashes its keys. */
const hashOf = (...keys: string[]): string => new Random(...keys).state.join();

/** Counts how many completions can be matched at best by a model that gives one answer to each prompt. */
export class BestMatch {
  /** Never too low: a pair that finds no room counts as one that can be matched. */
  matches = 0;
  private readonly timesSeen = new Map<string, number>();
  /** By prompt: how often its commonest completion has been seen. */
  private readonly commonest = new Map<string, number>();

  /** `prompt` is what the model reads, so prompts that differ only in what its template leaves out are the same. */
  add(prompt: Int32Array, completion: string): void {
    const promptKey = hashOf(prompt.join());
    const pairKey = hashOf(promptKey, completion);
    const times = (this.timesSeen.get(pairKey) ?? 0) + 1;
    if (times === 1 && this.timesSeen.size === MOST_PAIRS) return void this.matches++;
    this.timesSeen.set(pairKey, times);
    if (times <= (this.commonest.get(promptKey) ?? 0)) return;
    this.commonest.set(promptKey, times);
    this.matches++;
  }
}
