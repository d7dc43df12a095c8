// Beam search over the actions of the `aligned` template. The program keeps the place, so no input is skipped or repeated.
import { VOCAB_SIZE } from '@entropy-moe/core';
import { logSoftmax } from '../decoding/log-softmax.js';
import { Session } from '../decoding/session.js';
import type { BltModel } from '../model.js';
import { brokenLogits } from '../require-model.js';
import type { AlignedIds, Walk } from './aligned-ids.js';
import { likeliestFirst } from './speller.js';

const WIDTH = 4;
/** A path that is this many nats behind the best is dropped. */
const MARGIN = 5;
/** Of paths that have agreed on so many actions, only the best goes on: the others are unlikely ever to pass it. */
const AGREEMENT = 24;

/** A list that grows at its head, so that paths share what they have in common. */
interface Trail {
  id: number;
  place: number;
  unit?: string;
  before?: Trail;
}

interface Path {
  logProb: number;
  place: number;
  /** Units written at this place so far, and the page that the last id has named. */
  written: number;
  page: number;
  trail?: Trail;
  /** Ids that the session has yet to read. */
  unread: number[];
  session: Session;
}

export interface FoundChunks {
  /** In the order of the walk. */
  chunks: string[][];
  logProb: number;
}

function agree(a: Trail | undefined, b: Trail | undefined): boolean {
  let [one, other] = [a, b];
  for (let count = 0; count < AGREEMENT; count++, one = one.before, other = other.before) {
    if (!one || !other || one.id !== other.id || one.place !== other.place) return false;
  }
  return true;
}

function chunksOf({ trail }: Path, length: number): string[][] {
  const chunks = Array.from({ length }, (): string[] => []);
  for (let step = trail; step; step = step.before) if (step.unit !== undefined) chunks[step.place].unshift(step.unit);
  return chunks;
}

/** The likeliest ways through a walk, with no chunk longer than `longestChunk`. */
export async function searchChunks(
  model: BltModel,
  ids: AlignedIds,
  walk: Walk,
  { longestChunk, signal }: { longestChunk: number; signal?: AbortSignal },
): Promise<FoundChunks[]> {
  const { characters } = walk;

  /** Takes a path to the first character from `start` on that the model is asked about, or to the end. */
  function arrive(path: Path, start: number): Path {
    let { trail } = path;
    const unread = [...path.unread];
    let place = start;
    for (; place < characters.length; place++) {
      unread.push(...walk.given(place));
      const unseen = ids.unseen(characters[place]);
      if (!unseen) break;
      unread.push(unseen.id);
      trail = { id: unseen.id, place, unit: unseen.chunk[0], before: trail };
    }
    return { ...path, place, written: 0, trail, unread };
  }

  /** The likeliest few paths that are one id longer. They still have their parent's session. */
  function extend(path: Path, logProbs: Float32Array): Path[] {
    if (Number.isNaN(logProbs[0])) throw brokenLogits('no answer can be found');
    const { place, written, page } = path;
    const options = [];
    let best = Number.NEGATIVE_INFINITY;
    for (let id = VOCAB_SIZE - 1; id >= 0; id--) {
      const meaning = logProbs[id] >= best - MARGIN ? ids.meaning(id, page, characters[place]) : undefined;
      const action = meaning && 'movesOn' in meaning ? meaning : undefined;
      if (!meaning || (action && !action.movesOn && written + 1 >= longestChunk && page === 0)) continue;
      options.push({ id, meaning, action, logProb: logProbs[id] });
      best = Math.max(best, logProbs[id]);
    }
    const likeliest = options.filter(({ logProb }) => logProb >= best - MARGIN).sort(likeliestFirst);
    return likeliest.slice(0, WIDTH).map(({ id, meaning, action, logProb }) => {
      const trail = { id, place, unit: action?.unit, before: path.trail };
      const next = { ...path, logProb: path.logProb + logProb, page: 0, trail, unread: [id] };
      if (!action) return { ...next, ...meaning };
      return action.movesOn || written + 1 >= longestChunk
        ? arrive(next, place + 1)
        : { ...next, written: written + 1 };
    });
  }

  const found: FoundChunks[] = [];
  let live = [
    arrive({ logProb: 0, place: 0, written: 0, page: 0, unread: walk.opening, session: new Session(model) }, 0),
  ];
  try {
    while (live.length > 0) {
      const logProbs: Float32Array[] = [];
      for (const { session, unread } of live) logProbs.push(logSoftmax(await session.next(new Int32Array(unread))));
      signal?.throwIfAborted();
      const ranked = live.flatMap((path, i) => extend(path, logProbs[i])).sort(likeliestFirst);
      const floor = Math.max(ranked[0].logProb, ...found.map(({ logProb }) => logProb)) - MARGIN;
      const kept = ranked
        .filter((path, i) => path.logProb >= floor && !ranked.slice(0, i).some(({ trail }) => agree(trail, path.trail)))
        .slice(0, WIDTH);
      const unclaimed = new Set(live.map(({ session }) => session));
      live = [];
      for (const path of kept) {
        if (path.place === characters.length)
          found.push({ chunks: chunksOf(path, characters.length), logProb: path.logProb });
        else live.push(unclaimed.delete(path.session) ? path : { ...path, session: path.session.fork() });
      }
      for (const session of unclaimed) session.dispose();
    }
    return found.sort(likeliestFirst);
  } finally {
    for (const { session } of live) session.dispose();
  }
}
