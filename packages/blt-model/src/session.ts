import { EOS } from '@entropy-moe/core';
import { patchFeatures, type Route } from '@entropy-moe/moe-router';
import { documentEnds, KeyValueCache, packIds } from '@entropy-moe/nn';
import { PatchCutter } from '@entropy-moe/patcher';
import { retain, type Tensor, tf } from '@entropy-moe/tensor';
import { offsetsOf, patchKey } from './batch.js';
import type { BltModel } from './model.js';
import { requireModel } from './require-model.js';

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

type Finished = Step['patches'] & { keys: number[]; endsDocument: number[] };

type Stack = 'entropyModel' | 'encoder' | 'global' | 'decoder';

const joinRows = (parts: Tensor[]): Tensor => (parts.length === 1 ? parts[0] : tf.concat(parts, 0));

const rowsOf = (x: Tensor, start: number, end: number): Tensor =>
  end - start === x.shape[0] ? x : tf.slice(x, start, end - start);

/**
 * One sequence, fed a piece at a time. The logits equal those of a full forward pass, while all four stacks keep
 * key/value caches and the global model steps once per finished patch. Dispose it when done.
 */
export class Session {
  private caches: Record<Stack, KeyValueCache>;
  private cutter: PatchCutter;
  /** The last ids, which the next hashes depend on. */
  private recent: Int32Array = new Int32Array(0);
  private firstId = -1;
  private patchCount = 0;
  /** The unfinished patch. */
  private open = { length: 0, entropySum: 0, endsDocument: 0 };
  /** Its byte states: for each call that added to it, what the encoder returned. */
  private openStates: Tensor[][] = [];
  /** What the decoder remembers of the last finished patch. */
  private memory: Tensor[] = [];

  constructor(private readonly model: BltModel) {
    requireModel(model, 'A Session');
    this.caches = Session.eachCache((stack) => new KeyValueCache(model.config[stack]));
    this.cutter = new PatchCutter(model.config.patching);
  }

  private static eachCache(make: (stack: Stack) => KeyValueCache): Record<Stack, KeyValueCache> {
    return {
      entropyModel: make('entropyModel'),
      encoder: make('encoder'),
      global: make('global'),
      decoder: make('decoder'),
    };
  }

  /** Appends at least one id. Wait for each call before making the next. */
  async feed(ids: Int32Array): Promise<Step> {
    if (ids.length === 0) throw new Error('Session.feed needs at least one id');
    const { encoder, decoder, entropyModel } = this.model;
    const entropies = await entropyModel.entropies(ids, this.caches.entropyModel);
    const { finished, reads, readsEarlier } = this.cut(ids, entropies);
    const context = packIds([this.recent, ids]);
    const hashRows = encoder.hasher.rows(context, this.recent.length);
    this.recent = context.slice(Math.max(0, context.length - encoder.hasher.reach));
    const ends = documentEnds(ids);

    const { logits, routes } = tf.tidy(() => {
      const states = encoder.encode(encoder.embed(ids, hashRows), this.caches.encoder.extend(ends));
      this.openStates.push(states.map(retain));
      const { memory, routes } = this.stepGlobal(finished, readsEarlier);
      return {
        logits: decoder.forward(states[states.length - 1], memory, reads, this.caches.decoder.extend(ends)),
        routes,
      };
    });
    return { logits, entropies, patches: { lengths: finished.lengths, entropies: finished.entropies }, routes };
  }

  /** An independent session with the same past. The caches are shared, not copied. */
  fork(): Session {
    return Object.assign(new Session(this.model), this, {
      caches: Session.eachCache((stack) => this.caches[stack].fork()),
      cutter: this.cutter.fork(),
      open: { ...this.open },
      openStates: this.openStates.map((states) => states.map(retain)),
      memory: this.memory.map(retain),
    });
  }

  dispose(): void {
    for (const cache of Object.values(this.caches)) cache.dispose();
    tf.dispose([this.openStates, this.memory]);
  }

  /** Finds the patches that these ids finish. `reads` counts from the patch that the first id reads. */
  private cut(
    ids: Int32Array,
    entropies: Float32Array,
  ): { finished: Finished; reads: Int32Array; readsEarlier: boolean } {
    const finished: Finished = { lengths: [], entropies: [], keys: [], endsDocument: [] };
    const reads = new Int32Array(ids.length);
    if (this.firstId < 0) this.firstId = ids[0];
    let readsEarlier = true;
    for (let t = 0; t < ids.length; t++) {
      const { open } = this;
      open.length++;
      open.entropySum += entropies[t];
      if (ids[t] === EOS) open.endsDocument = 1;
      if (this.cutter.push(ids[t], entropies[t])) {
        finished.lengths.push(open.length);
        finished.entropies.push(open.entropySum / open.length);
        finished.keys.push(patchKey(this.patchCount++, this.firstId));
        finished.endsDocument.push(open.endsDocument);
        this.open = { length: 0, entropySum: 0, endsDocument: 0 };
        if (t === 0) readsEarlier = false;
      }
      reads[t] = finished.lengths.length - (readsEarlier ? 0 : 1);
    }
    return { finished, reads, readsEarlier };
  }

  /** Runs the global model on the finished patches, and returns the decoder's memory of all patches to be read. */
  private stepGlobal(finished: Finished, readsEarlier: boolean): { memory: Tensor[]; routes: Route[] } {
    const count = finished.lengths.length;
    if (count === 0) return { memory: this.memory, routes: [] };
    const { encoder, global, decoder, config } = this.model;
    const { openStates, memory: earlier } = this;
    const offsets = offsetsOf(finished.lengths);
    const bytes = openStates[0].map((_, n) => joinRows(openStates.map((states) => states[n])));
    const closed = bytes.map((x) => rowsOf(x, 0, offsets[count]));
    const { states, routes } = global.forward(
      encoder.pool(closed, offsets),
      patchFeatures(finished, config.moe.scale),
      this.caches.global.extend(Uint8Array.from(finished.endsDocument)),
    );
    const fresh = decoder.remember(states);
    const memory = readsEarlier ? fresh.map((x, n) => joinRows([earlier[n], x])) : fresh;

    const k = config.crossAttentionK;
    this.memory = fresh.map((x) => retain(rowsOf(x, (count - 1) * k, count * k)));
    this.openStates = this.open.length > 0 ? [bytes.map((x) => retain(rowsOf(x, offsets[count], x.shape[0])))] : [];
    tf.dispose([openStates, earlier]);
    return { memory, routes };
  }
}
