import type { StackConfig } from '@entropy-moe/nn';
import type { EntropyModel } from '@entropy-moe/patcher';
import { softmaxEntropy, tf } from '@entropy-moe/tensor';
import type { IdStream } from './stream.js';

/** Keeps the entropies of blocks by their number. It may forget any of them. */
export interface BlockStore {
  get(block: number): Float32Array | undefined;
  set(block: number, entropies: Float32Array): void;
}

/** The most positions in one forward pass, unless a single block has more. */
const PASS = 4096;

/** Each block is read with `margin` earlier ids: all that a model of one or two windowed layers can see. */
export function blockShape({ window, layers }: StackConfig): { length: number; margin: number } {
  const margin = Math.min(1024, Math.min(layers, 2) * (window ?? 128));
  return { length: Math.min(2048, Math.max(256, 4 * margin)), margin };
}

/** The entropies of a stream under a frozen model, computed block by block when they are first asked for. */
export class StreamEntropies {
  private readonly shape: { length: number; margin: number };

  constructor(
    private readonly model: EntropyModel,
    private readonly stream: IdStream,
    private readonly store: BlockStore,
    /** False if neither the patches nor a router depend on entropies. */
    private readonly needed = true,
  ) {
    this.shape = blockShape(model.config);
  }

  /** The entropies of each [start, end] stretch. */
  async read(stretches: [number, number][]): Promise<Float32Array[]> {
    const { length, margin } = this.shape;
    const blocksOf = ([start, end]: [number, number]): number[] => {
      const first = Math.floor(start / length);
      return Array.from({ length: Math.ceil(end / length) - first }, (_, i) => first + i);
    };
    const blocks = new Map(stretches.flatMap(blocksOf).map((block) => [block, this.store.get(block)]));
    const missing = [...blocks.keys()].filter((block) => !blocks.get(block));
    while (missing.length > 0) {
      const pass = missing.splice(0, Math.max(1, Math.floor(PASS / (length + margin))));
      for (const [i, entropies] of (await this.compute(pass)).entries()) {
        blocks.set(pass[i], entropies);
        this.store.set(pass[i], entropies);
      }
    }
    return stretches.map(([start, end]) => {
      const result = new Float32Array(end - start);
      for (const block of blocksOf([start, end])) {
        const from = block * length;
        const part = (blocks.get(block) as Float32Array).subarray(Math.max(0, start - from), end - from);
        result.set(part, Math.max(0, from - start));
      }
      return result;
    });
  }

  /** For rows that are not in the stream. Where entropies are not needed, they are 0. */
  async attachTo<Row extends { ids: Int32Array }>(rows: Row[]): Promise<(Row & { entropies: Float32Array })[]> {
    if (!this.needed || rows.length === 0)
      return rows.map((row) => ({ ...row, entropies: new Float32Array(row.ids.length) }));
    const values = await this.entropiesOf(rows.map(({ ids }) => ids));
    let end = 0;
    return rows.map((row) => {
      end += row.ids.length;
      return { ...row, entropies: values.subarray(end - row.ids.length, end) };
    });
  }

  /** Every row of a pass is padded to one length, so that a block meets the same arithmetic in any company. */
  async compute(blocks: number[]): Promise<Float32Array[]> {
    const { length, margin } = this.shape;
    const width = 16 * Math.ceil((margin + length) / 16);
    const rows = blocks.map((block) => {
      const row = new Int32Array(width);
      const end = Math.min((block + 1) * length, this.stream.length);
      row.set(this.stream.read(Math.max(0, block * length - margin), end));
      return row;
    });
    const values = await this.entropiesOf(rows);
    return blocks.map((block, i) => {
      const start = i * width + Math.min(margin, block * length);
      return values.slice(start, start + length);
    });
  }

  private entropiesOf(rows: Int32Array[]): Promise<Float32Array> {
    const tensor = tf.tidy(() => softmaxEntropy(this.model.forward(rows)));
    return (tensor.data() as Promise<Float32Array>).finally(() => tensor.dispose());
  }
}
