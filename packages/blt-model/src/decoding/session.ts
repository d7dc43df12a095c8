import type { Route } from '@entropy-moe/moe-router';
import type { Tensor } from '@entropy-moe/tensor/lean';
import { usesEntropies } from '../config.js';
import type { BltModel } from '../model.js';
import { requireModel } from '../require-model.js';
import { batcherOf } from './batcher.js';
import { SequenceState } from './sequence-state.js';
import { feedTogether, logitsAfter, SHORT_SPAN } from './stages.js';

/** What one call of `Session.feed` produced. The caller disposes `logits` and `routes`. */
export interface Step {
  /** [N, V]: the next-id logits at each fed position. */
  logits: Tensor;
  entropies: Float32Array;
  /** The patches that these ids finished, which may have begun in an earlier call. */
  patches: { lengths: number[]; entropies: number[] };
  /** Their routes; empty if there are none or the model is dense. */
  routes: Route[];
}

/** `Int32Array.of` is several times slower. */
function copyOf(ids: number | Int32Array): Int32Array {
  if (typeof ids !== 'number') return new Int32Array(ids);
  const single = new Int32Array(1);
  single[0] = ids;
  return single;
}

/**
 * One sequence, fed a few ids at a time. The logits equal those of a full forward pass, while all four stacks keep
 * key/value caches and the global model steps once per finished patch. Wait for each call before making the next,
 * and dispose the session when done.
 */
export class Session {
  private state: SequenceState;
  private sharesBuffers = false;

  constructor(private readonly model: BltModel) {
    requireModel(model, 'A Session');
    this.state = new SequenceState(model);
  }

  /**
   * @internal For a caller that reads only logits, and does not keep them. The entropy model then runs only if they depend
   * on it, and `next` gives parts of a larger buffer.
   */
  static forLogits(model: BltModel): Session {
    const session = new Session(model);
    session.state.skipsEntropies = !usesEntropies(model.config);
    session.sharesBuffers = true;
    return session;
  }

  /** Appends at least one id. */
  async feed(ids: Int32Array): Promise<Step> {
    const { logits, routes, spans } = await feedTogether(this.model, [this.state], [ids], { withRoutes: true });
    const [{ entropies, finished }] = spans;
    return { logits, entropies, patches: { lengths: finished.lengths, entropies: finished.entropies }, routes };
  }

  /**
   * Appends one id or a list of any length, and returns the logits [V] of the id after that. Sessions of one model
   * that append up to 64 ids at the same time are computed together, which reads the weights once for them all.
   */
  next(ids: number | Int32Array): Promise<Float32Array> {
    const { model, state } = this;
    const isShort = typeof ids === 'number' || (ids.length > 0 && ids.length <= SHORT_SPAN);
    const logits = isShort ? batcherOf(model).next(state, copyOf(ids)) : logitsAfter(model, state, ids);
    return this.sharesBuffers ? logits : logits.then((values) => values.slice());
  }

  /** An independent session with the same past. The caches are shared, not copied. */
  fork(): Session {
    return Object.assign(new Session(this.model), { state: this.state.fork(), sharesBuffers: this.sharesBuffers });
  }

  /** A call that is still waiting is rejected. */
  dispose(): void {
    this.state.dispose();
    batcherOf(this.model).forget(this.state);
  }
}
