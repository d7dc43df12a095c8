// Beam search over the actions of the `aligned` template. The program keeps the place, so no input is skipped or repeated.
import { VOCAB_SIZE } from '@entropy-moe/core';
import { logSoftmax } from '../decoding/log-softmax.js';
import { Session } from '../decoding/session.js';
import type { BltModel } from '../model.js';
import { brokenLogits } from '../require-model.js';
import type { AlignedIds, Walk } from './aligned-ids.js';
import type { Guide } from './guide.js';
import { likeliestFirst } from './speller.js';

export interface Beam {
  width: number;
  /** A path that is this many nats behind the best is dropped. */
  margin: number;
  /** Only the best path counts. Of those that have long agreed, the others are unlikely ever to pass it, and are dropped. */
  merges: boolean;
  longestChunk: number;
  guide?: Guide;
  signal?: AbortSignal;
}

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
  guide?: Guide;
  /** Ids that the session has yet to read. */
  unread: number[];
  session: Session;
}

export interface FoundChunks {
  /** In the order of the walk. */
  chunks: string[][];
  logProb: number;
  guide?: Guide;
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
  { width, margin, merges, longestChunk, guide: unwritten, signal }: Beam,
): Promise<FoundChunks[]> {
  const { characters } = walk;

  /** Takes a path to the first character from `start` on that the model is asked about, or to the end. */
  function arrive(path: Path, start: number): Path {
    let { trail, guide } = path;
    const unread = [...path.unread];
    let place = start;
    for (; place < characters.length; place++) {
      unread.push(...walk.given(place));
      const unseen = ids.unseen(characters[place]);
      if (!unseen) break;
      unread.push(unseen.id);
      const [copy] = unseen.chunk;
      const guided = copy === undefined ? guide : guide?.after(copy);
      trail = { id: unseen.id, place, unit: guide && !guided ? undefined : copy, before: trail };
      guide = guided ?? guide;
    }
    return { ...path, place, written: 0, trail, guide, unread };
  }

  /** The likeliest few paths that are one id longer. They still have their parent's session. */
  function extend(path: Path, logProbs: Float32Array): Path[] {
    if (Number.isNaN(logProbs[0])) throw brokenLogits('no answer can be found');
    const { place, written, page } = path;
    const options = [];
    let best = Number.NEGATIVE_INFINITY;
    for (let id = VOCAB_SIZE - 1; id >= 0; id--) {
      const meaning = logProbs[id] >= best - margin ? ids.meaning(id, page, characters[place]) : undefined;
      const action = meaning && 'movesOn' in meaning ? meaning : undefined;
      if (!meaning || (action && !action.movesOn && written + 1 >= longestChunk && page === 0)) continue;
      const guide = action?.unit === undefined ? path.guide : path.guide?.after(action.unit);
      if (path.guide && !guide) continue;
      options.push({ id, meaning, action, guide, logProb: logProbs[id] });
      best = Math.max(best, logProbs[id]);
    }
    const likeliest = options.filter(({ logProb }) => logProb >= best - margin).sort(likeliestFirst);
    return likeliest.slice(0, width).map(({ id, meaning, action, guide, logProb }) => {
      const trail = { id, place, unit: action?.unit, before: path.trail };
      const next = { ...path, logProb: path.logProb + logProb, page: 0, trail, guide, unread: [id] };
      if (!action) return { ...next, ...meaning };
      return action.movesOn || written + 1 >= longestChunk
        ? arrive(next, place + 1)
        : { ...next, written: written + 1 };
    });
  }

  const found: FoundChunks[] = [];
  const start = { logProb: 0, place: 0, written: 0, page: 0, guide: unwritten, unread: walk.opening };
  let live = [arrive({ ...start, session: Session.forLogits(model) }, 0)];
  try {
    while (live.length > 0) {
      const logits = await Promise.all(live.map(({ session, unread }) => session.next(new Int32Array(unread))));
      const logProbs = logits.map(logSoftmax);
      signal?.throwIfAborted();
      const ranked = live.flatMap((path, i) => extend(path, logProbs[i])).sort(likeliestFirst);
      const floor = Math.max(...[...ranked.slice(0, 1), ...found].map(({ logProb }) => logProb)) - margin;
      const isBehind = (path: Path, i: number): boolean =>
        path.logProb < floor || (merges && ranked.slice(0, i).some(({ trail }) => agree(trail, path.trail)));
      const kept = ranked.filter((path, i) => !isBehind(path, i)).slice(0, width);
      const unclaimed = new Set(live.map(({ session }) => session));
      live = [];
      for (const path of kept) {
        if (path.place === characters.length)
          found.push({ chunks: chunksOf(path, characters.length), logProb: path.logProb, guide: path.guide });
        else live.push(unclaimed.delete(path.session) ? path : { ...path, session: path.session.fork() });
      }
      for (const session of unclaimed) session.dispose();
    }
    return found.sort(likeliestFirst);
  } finally {
    for (const { session } of live) session.dispose();
  }
}
