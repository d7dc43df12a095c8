import { EOS } from '@entropy-moe/core';
import { extendHash } from '@entropy-moe/moe-router';
import { KeyValueCache } from '@entropy-moe/nn';
import { PatchBuilder } from '@entropy-moe/patcher';
import { joinRows, retain, rowsOf, type Tensor, tf } from '@entropy-moe/tensor/lean';
import { patchKey } from '../batch.js';
import type { BltModel } from '../model.js';

const STACKS = ['entropyModel', 'encoder', 'global', 'decoder'] as const;
export type Stack = (typeof STACKS)[number];

/** More parts of an unfinished patch than this are joined into one. */
const MOST_PARTS = 32;

/** Ids that have been through the encoder and cut into patches, but not yet through the decoder. */
export interface EncodedSpan {
  state: SequenceState;
  endsDocument: Uint8Array;
  entropies: Float32Array;
  /** The patches that these ids finish, which may have begun earlier. */
  finished: { lengths: number[]; entropies: number[]; keys: number[]; hashes: number[]; endsDocument: number[] };
  /** For each id, the patch that it reads, counted from the one that the first id reads. */
  reads: number[];
  /** Whether the first id reads a patch that was finished before. */
  readsEarlier: boolean;
}

const DISPOSED = { error: new Error('This session has been disposed.') };

const disposeAll = (tensors: Tensor[]): void => {
  for (const tensor of tensors) tensor.dispose();
};

const lastRows = (tensors: Tensor[], count: number): Tensor[] =>
  tf.tidy(() => tensors.map((x) => retain(rowsOf(x, x.shape[0] - count, x.shape[0]))));

/** All that a model remembers of one sequence. It owns its tensors. */
export class SequenceState {
  caches: Record<Stack, KeyValueCache>;
  /** What the encoder returned for the bytes of the unfinished patch and of the span in hand, part by part. */
  parts: Tensor[][] = [];
  /** What the decoder remembers of the patches that the span in hand reads; afterwards, of the last of them. */
  memory: Tensor[] = [];
  /** By next id: the entropy that it will bring, if that is known already. */
  nextEntropies?: Float32Array;
  /** Nobody will read its entropies, so they may be left at 0. */
  skipsEntropies = false;
  /** Set once it can take no more ids: it has been disposed, or a step has failed half way. */
  ended?: { error: unknown };
  /** The last ids, which the next hashes depend on. */
  private readonly recent: Int32Array;
  private firstId = -1;
  private patchCount = 0;
  /** The unfinished patch. */
  private open: PatchBuilder;
  private holdsEos = false;
  private openHash = 0;

  constructor(private readonly model: BltModel) {
    this.caches = SequenceState.eachCache((stack) => new KeyValueCache(model.config[stack]));
    this.open = new PatchBuilder(model.config.patching);
    this.recent = new Int32Array(model.encoder.hasher.reach);
  }

  private static eachCache(make: (stack: Stack) => KeyValueCache): Record<Stack, KeyValueCache> {
    return {
      entropyModel: make('entropyModel'),
      encoder: make('encoder'),
      global: make('global'),
      decoder: make('decoder'),
    };
  }

  fail(error: unknown): void {
    this.ended ??= { error };
  }

  /** It grows whenever a stage moves a cache on. Until then, a stage that throws has changed nothing. */
  get progress(): number {
    const { encoder, global, decoder, entropyModel } = this.caches;
    return encoder.length + global.length + decoder.length + entropyModel.length;
  }

  /** The hash rows of the next ids. */
  hash(ids: Int32Array): Int32Array {
    const { recent } = this;
    const context = new Int32Array(recent.length + ids.length);
    for (let i = 0; i < context.length; i++) context[i] = i < recent.length ? recent[i] : ids[i - recent.length];
    return this.model.encoder.hasher.rows(context, recent.length);
  }

  /** Finds the patches that the next ids finish. With `endsPatch`, the last id finishes one whatever the rule says. */
  cut(ids: Int32Array, endsDocument: Uint8Array, entropies: Float32Array, endsPatch: boolean): EncodedSpan {
    const finished: EncodedSpan['finished'] = { lengths: [], entropies: [], keys: [], hashes: [], endsDocument: [] };
    const reads: number[] = [];
    this.nextEntropies = undefined;
    if (this.firstId < 0) this.firstId = ids[0];
    const { recent } = this;
    for (let i = 0, from = ids.length; i < recent.length; i++, from++)
      recent[i] = from < recent.length ? recent[from] : ids[from - recent.length];
    let readsEarlier = true;
    for (let t = 0; t < ids.length; t++) {
      if (ids[t] === EOS) this.holdsEos = true;
      this.openHash = extendHash(this.openHash, ids[t]);
      if (this.open.push(ids[t], entropies[t]) || (endsPatch && t === ids.length - 1)) {
        this.open.finish(finished);
        finished.keys.push(patchKey(this.patchCount++, this.firstId));
        finished.endsDocument.push(Number(this.holdsEos));
        finished.hashes.push(this.openHash);
        this.holdsEos = false;
        this.openHash = 0;
        if (t === 0) readsEarlier = false;
      }
      reads.push(finished.lengths.length - (readsEarlier ? 0 : 1));
    }
    return { state: this, endsDocument, entropies, finished, reads, readsEarlier };
  }

  /** The n-th encoder output for the bytes of the patches that the span in hand finishes. Call it inside a `tidy`. */
  finishedBytes(n: number): Tensor[] {
    const tensors = this.parts.map((part) => part[n]);
    const last = tensors.pop() as Tensor;
    tensors.push(rowsOf(last, 0, last.shape[0] - this.open.length));
    return tensors;
  }

  /** Takes over what the decoder is to remember of the patches that a span finishes. */
  remember({ readsEarlier }: EncodedSpan, fresh: Tensor[]): void {
    const earlier = this.memory;
    this.memory = readsEarlier ? fresh.map((x, n) => joinRows([earlier[n], x])) : fresh;
    disposeAll(earlier);
    if (readsEarlier) disposeAll(fresh);
  }

  /** Lets go of all that no later id needs, once a span has been decoded. */
  release({ finished, reads }: EncodedSpan): void {
    const { parts, memory, open } = this;
    if (reads[reads.length - 1] > 0) {
      this.memory = lastRows(memory, this.model.config.crossAttentionK);
      disposeAll(memory);
    }
    if (finished.lengths.length > 0)
      this.parts = open.length > 0 ? [lastRows(parts[parts.length - 1], open.length)] : [];
    else if (parts.length > MOST_PARTS) this.parts = [parts[0].map((_, n) => joinRows(parts.map((part) => part[n])))];
    else return;
    parts.forEach(disposeAll);
  }

  /** An independent state with the same past. The tensors are shared, not copied. */
  fork(): SequenceState {
    return Object.assign(new SequenceState(this.model), this, {
      caches: SequenceState.eachCache((stack) => this.caches[stack].fork()),
      open: this.open.fork(),
      recent: this.recent.slice(),
      parts: this.parts.map((part) => part.map(retain)),
      memory: this.memory.map(retain),
    });
  }

  dispose(): void {
    for (const stack of STACKS) this.caches[stack].dispose();
    this.parts.forEach(disposeAll);
    disposeAll(this.memory);
    this.ended = DISPOSED;
  }
}
