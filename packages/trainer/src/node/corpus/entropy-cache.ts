import { createHash } from 'node:crypto';
import { closeSync, constants, futimesSync, openSync, readSync } from 'node:fs';
import type { EntropyModel } from '@entropy-moe/patcher';
import { tf } from '@entropy-moe/tensor';
import { bytesOf } from '@entropy-moe/tensor-files';
import { type BlockStore, blockShape, StreamEntropies } from '../../batches/entropies.js';
import type { IdStream } from '../../batches/stream.js';
import { cachePath, inCache, writeAll } from './cache.js';

/** Never 0 for a slot of zeros, which is what a hole in the file reads as. */
function checksum(words: Int32Array, block: number): number {
  let sum = block;
  for (let i = 1; i < words.length; i++) sum = Math.imul(sum ^ words[i] ^ (sum >>> 15), 0x2c1b3c6d);
  return sum | 1;
}

/**
 * A sparse file with one slot per block: a checksum, then the entropies. Every writer of a slot writes the same bytes,
 * and a torn slot fails its checksum and is computed again, so processes share the file without locks.
 */
export class EntropyCache implements BlockStore {
  private constructor(
    private readonly descriptor: number,
    private readonly blockLength: number,
  ) {}

  /** Opens the entropies of `text`, the start of the corpus with this digest. */
  static async open(digest: string, text: IdStream, model: EntropyModel): Promise<EntropyCache> {
    const shape = blockShape(model.config);
    const hash = createHash('sha256').update(JSON.stringify([text.length, shape, model.config, tf.getBackend()]));
    for (const parameter of model.parameters.list()) hash.update(await parameter.read());
    // Processors round differently. With a block in the key, machines that share a cache get only their own values.
    hash.update((await new StreamEntropies(model, text, new Map()).compute([0]))[0]);
    const path = cachePath(`${digest}-${hash.digest('hex').slice(0, 32)}.entropies`);
    return inCache(() => {
      const descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT, 0o600);
      futimesSync(descriptor, new Date(), new Date());
      return new EntropyCache(descriptor, shape.length);
    });
  }

  get(block: number): Float32Array | undefined {
    const slot = new Int32Array(1 + this.blockLength);
    readSync(this.descriptor, slot, 0, slot.byteLength, block * slot.byteLength);
    return slot[0] === checksum(slot, block) ? new Float32Array(slot.buffer, 4) : undefined;
  }

  set(block: number, entropies: Float32Array): void {
    const slot = new Int32Array(1 + this.blockLength);
    new Float32Array(slot.buffer, 4).set(entropies);
    slot[0] = checksum(slot, block);
    try {
      writeAll(this.descriptor, bytesOf(slot), block * slot.byteLength);
    } catch {
      // A full cache costs only time, which is no reason to stop a run.
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
