import { type BltModel, requireModel, Session, type Step } from '@entropy-moe/blt-model';
import {
  BOS,
  EOS,
  encode,
  InputError,
  kindOf,
  refuseUnknownOptions,
  type Text,
  toBytes,
  VOCAB_SIZE,
} from '@entropy-moe/core';
import { targetLogProbs, tf } from '@entropy-moe/tensor';
import { type Surprise, SurpriseMeter } from './surprise.js';

/** A whole document, or one of the consecutive pieces of a long one, as `readDocuments` yields them. */
export type Document = Text | { bytes: Uint8Array; first: boolean };

/** One stretch of a document. The stretches depend on the text alone, so they match between models. */
export interface ScoredBatch {
  /** Summed loss. */
  nats: number;
  bytes: number;
}

/** The options of `bitsPerByte`. */
export interface BitsPerByteOptions {
  /** The most bytes in a batch; 2048 unless given. It changes memory and speed, not the result. */
  batchBytes?: number;
  /** Sees each batch with its patches and routes. The tensors are disposed when it returns. */
  onBatch?: (batch: ScoredBatch, step: Step) => void | Promise<void>;
  /** Sees each document that is not empty, in order, once it has been scored. */
  onDocument?: (score: Omit<BitsPerByte, 'documents'> & Partial<Surprise>) => void | Promise<void>;
  /** Also tell `onDocument` how odd each document is, and where. */
  surprise?: boolean;
}

/** A model's loss on some documents. */
export interface BitsPerByte {
  bitsPerByte: number;
  bytes: number;
  documents: number;
}

type Documents = Iterable<Document> | AsyncIterable<Document>;

export const BATCH_BYTES = 2048;

export function requireFinite(nats: number, place: string): number {
  if (!Number.isNaN(nats)) return nats;
  const cause = 'Its weights are damaged, or its training diverged: train again with a lower rate.';
  throw new InputError(`The model's logits are NaN in ${place}. ${cause}`);
}

const isText = (value: unknown): value is Text => typeof value === 'string' || ArrayBuffer.isView(value);

/** A text is iterable too, but it is one document, not one for each character. */
function asDocuments(given: Text | Documents): Documents {
  if (isText(given)) return [given];
  if (Symbol.iterator in Object(given) || Symbol.asyncIterator in Object(given)) return given;
  throw new InputError(`bitsPerByte needs a text, or a list or stream of documents, but got ${kindOf(given)}.`);
}

/** Cuts documents into batches of `size` bytes (less at a document's end), however they arrive. */
async function* batchesOf(documents: Documents, size: number): AsyncGenerator<{ bytes: Uint8Array; first: boolean }> {
  const buffer = new Uint8Array(size);
  let filled = 0;
  let first = true;
  for await (const document of documents) {
    const piece =
      typeof document === 'object' && document !== null && 'first' in document
        ? document
        : { bytes: toBytes(document), first: true };
    if (piece.first) {
      if (filled > 0) yield { bytes: buffer.subarray(0, filled), first };
      [filled, first] = [0, true];
    }
    for (let at = 0; at < piece.bytes.length; ) {
      const part = piece.bytes.subarray(at, at + size - filled);
      buffer.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled < size) break;
      yield { bytes: buffer, first };
      [filled, first] = [0, false];
    }
  }
  if (filled > 0) yield { bytes: buffer.subarray(0, filled), first };
}

/**
 * Summed loss over summed bytes. Each document starts from BOS and streams through the model's caches, so every byte
 * is scored exactly once, with all the context that the model's windows allow. EOS is not scored.
 */
export async function bitsPerByte(
  model: BltModel,
  documents: Text | Iterable<Document> | AsyncIterable<Document>,
  options: BitsPerByteOptions = {},
): Promise<BitsPerByte> {
  requireModel(model, 'bitsPerByte');
  refuseUnknownOptions(options, ['batchBytes', 'onBatch', 'onDocument', 'surprise'], 'bitsPerByte');
  const { batchBytes = BATCH_BYTES, onBatch, onDocument, surprise } = options;
  if (!Number.isInteger(batchBytes) || batchBytes < 1)
    throw new InputError('batchBytes must be a whole number above 0.');
  const total = { nats: 0, bytes: 0, documents: 0 };
  let session = new Session(model);
  let previous = BOS;
  let own = { nats: 0, bytes: 0 };
  let meter: SurpriseMeter | undefined;
  const endDocument = async (): Promise<void> => {
    if (own.bytes === 0) return;
    // A line that stops too early is odd too.
    meter?.add(await session.next(previous), EOS);
    await onDocument?.({ bitsPerByte: own.nats / own.bytes / Math.LN2, bytes: own.bytes, ...meter?.result() });
    [own, meter] = [{ nats: 0, bytes: 0 }, undefined];
  };
  try {
    for await (const { bytes, first } of batchesOf(asDocuments(documents), batchBytes)) {
      if (first) {
        await endDocument();
        session.dispose();
        [session, previous] = [new Session(model), BOS];
        total.documents++;
      }
      const ids = encode(bytes);
      ids[0] = previous;
      previous = ids[bytes.length];
      const step = await session.feed(ids.subarray(0, -1));
      const logProbs = targetLogProbs(step.logits, ids.subarray(1));
      try {
        const nats = -((await logProbs.data()) as Float32Array).reduce((sum, value) => sum + value, 0);
        total.nats += requireFinite(nats, `document ${total.documents}`);
        total.bytes += bytes.length;
        own = { nats: own.nats + nats, bytes: own.bytes + bytes.length };
        if (surprise) {
          meter ??= new SurpriseMeter();
          const logits = (await step.logits.data()) as Float32Array;
          for (let t = 0; t < bytes.length; t++)
            meter.add(logits.subarray(t * VOCAB_SIZE, (t + 1) * VOCAB_SIZE), ids[t + 1]);
        }
        await onBatch?.({ nats, bytes: bytes.length }, step);
      } finally {
        tf.dispose([logProbs, step.logits, step.routes]);
      }
    }
    await endDocument();
  } finally {
    session.dispose();
  }
  if (total.bytes === 0) throw new InputError('There is no text to score: every document is empty.');
  return { bitsPerByte: total.nats / total.bytes / Math.LN2, bytes: total.bytes, documents: total.documents };
}
