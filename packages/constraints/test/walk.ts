import { strictText } from '../../../tooling/testing/patterns.js';

/** A text that is read by taking any allowed byte at each place. Half the time it is one at the edge of a range. */
export function randomMatch(start, random, maxBytes, backward = false): string {
  const bytes = [];
  for (let place = start; ; place = place.after(bytes.slice(-1))) {
    const after = place.shortestAfter();
    const allowed = [...after.keys()].filter((byte) => after[byte] < maxBytes - bytes.length);
    if (place.shortest === 0 && (allowed.length === 0 || random.uniform() < 0.2)) break;
    const edges = allowed.filter((byte) => after[byte] !== after[byte - 1] || after[byte] !== after[byte + 1]);
    const pool = random.uniform() < 0.5 ? edges : allowed;
    bytes.push(pool[random.integer(pool.length)]);
  }
  return strictText(backward ? bytes.reverse() : bytes);
}
