// Beam search for the likeliest texts of a model that writes byte by byte.
import type { Place } from '@entropy-moe/constraints';
import { BYTE_OFFSET, decode } from '@entropy-moe/core';
import { logSoftmax } from '../decoding/log-softmax.js';
import type { Session } from '../decoding/session.js';
import { brokenLogits } from '../require-model.js';
import { type AnswerSearch, likeliestFirst, textOf, type WholeAnswer } from '../spelling/speller.js';
import { ruleOut, withOpenEnd } from './constrain.js';
import { candidateIds, type Sampling } from './sampling.js';

export interface TextSearch extends AnswerSearch {
  /** Only says which ids may be written. */
  sampling: Sampling;
  stops: readonly Int32Array[];
}

interface Path {
  ids: number[];
  logProb: number;
  place?: Place;
  session: Session;
}

const widthFor = (count: number): number => Math.max(16, 2 * count);

/** The length of the longest stop that the ids end with once `last` is added; 0 if there is none. */
function stopLength(stops: readonly Int32Array[], ids: number[], last: number): number {
  const endsWith = (stop: Int32Array): boolean =>
    stop.every((id, i) => id === (i === stop.length - 1 ? last : ids[ids.length + 1 - stop.length + i]));
  return stops.reduce((most, stop) => (endsWith(stop) ? Math.max(most, stop.length) : most), 0);
}

/**
 * Up to `count` different texts that follow what `trunk` has read, the likeliest first. One that reaches the limit counts
 * with the probability of its bytes so far. The paths share the caches of their common past, and are decoded together.
 */
export async function likeliestTexts(trunk: Session, first: Float32Array, search: TextSearch): Promise<WholeAnswer[]> {
  const { count, maxBytes, sampling, stops, constraint, signal } = search;
  let found: WholeAnswer[] = [];
  // A path only loses probability, so one that is behind all of the texts in hand can never be among them.
  const floor = (): number => found[count - 1]?.logProb ?? Number.NEGATIVE_INFINITY;

  function finish(ids: number[], logProb: number, endLength: number): void {
    const text = textOf(decode(Int32Array.from(ids.slice(0, ids.length - endLength))));
    const same = found.find((answer) => answer.text === text);
    if (same && same.logProb >= logProb) return;
    found = [...found.filter((answer) => answer !== same), { text, logProb, ids }].sort(likeliestFirst).slice(0, count);
  }

  /** Finishes the texts that one more id ends, and returns the other ways on. */
  function extend(path: Path, logProbs: Float32Array): { path: Path; id: number; logProb: number }[] {
    if (Number.isNaN(logProbs[0])) throw brokenLogits('no byte can be chosen');
    const { ids, place } = path;
    const choices = sampling.inTurn ? logProbs : withOpenEnd(logProbs, place);
    const scores = place ? ruleOut(choices.slice(), place, maxBytes - ids.length) : logProbs;
    const isLast = !place && ids.length + 1 === maxBytes;
    return candidateIds(sampling).flatMap((id) => {
      const logProb = path.logProb + scores[id];
      if (logProb <= floor()) return [];
      const endLength = id < BYTE_OFFSET ? 1 : stopLength(stops, ids, id);
      if (endLength === 0 && !isLast) return [{ path, id, logProb }];
      finish([...ids, id], logProb, endLength);
      return [];
    });
  }

  let live: Path[] = [{ ids: [], logProb: 0, place: constraint?.start, session: trunk.fork() }];
  try {
    for (let rows = [first]; live.length > 0; ) {
      const ways = live.flatMap((path, i) => extend(path, rows[i])).filter(({ logProb }) => logProb > floor());
      const unclaimed = new Set(live.map(({ session }) => session));
      live = ways
        .sort(likeliestFirst)
        .slice(0, widthFor(count))
        .map(({ path: { ids, place, session }, id, logProb }) => ({
          ids: [...ids, id],
          logProb,
          place: place?.after([id - BYTE_OFFSET]),
          session: unclaimed.delete(session) ? session : session.fork(),
        }));
      for (const session of unclaimed) session.dispose();
      rows = (await Promise.all(live.map(({ session, ids }) => session.next(ids[ids.length - 1])))).map(logSoftmax);
      signal?.throwIfAborted();
    }
    return found;
  } finally {
    for (const { session } of live) session.dispose();
  }
}
