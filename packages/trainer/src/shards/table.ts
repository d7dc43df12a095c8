// The hash table, dealt out by rows: rank r holds the rows r, r + N, r + 2N and so on, in host memory. A step works on
// a small table of the rows that some rank reads, so neither the whole table nor its gradient is ever on a device.
import type { Parameter } from '@entropy-moe/nn';
import { copiedTensor, readable, readInto, type Tensor, tf, type Variable } from '@entropy-moe/tensor';
import { type ProcessGroup, sendFrom, sumOver, sumTo, type Transfer } from '../group.js';

/** A frozen table has only the first. */
export const LAYERS = ['value', 'mean', 'variance'] as const;
export type Layer = (typeof LAYERS)[number];

export class TableShard {
  private readonly width: number;
  private readonly perRank: number;
  private readonly layers: Float32Array[];
  /** Of the step: the rows in use by rising key, and where each rank's begin among them. */
  private keys = new Int32Array(0);
  private starts: number[] = [];
  private readonly placeOfKey: Int32Array;
  private carrier = new Float32Array(0);

  constructor(
    readonly parameter: Parameter,
    readonly trained: boolean,
    private readonly group: ProcessGroup,
  ) {
    this.width = parameter.shape[1];
    this.perRank = Math.ceil(parameter.shape[0] / group.size);
    // Filled, so that a lack of memory shows now, and not hours into the run.
    this.layers = LAYERS.slice(0, trained ? 3 : 1).map(() => new Float32Array(this.perRank * this.width).fill(0));
    this.placeOfKey = new Int32Array(this.perRank * group.size);
  }

  /** Keeps this rank's among some rows. */
  store(layer: Layer, rows: Int32Array, values: Float32Array): void {
    const all = this.layers[LAYERS.indexOf(layer)];
    this.eachOwn(rows, (own, at) => all.set(values.subarray(at, at + this.width), own));
  }

  /** Any rows, for rank 0. All ranks must call it. */
  fetch(layer: Layer, rows: Int32Array): Float32Array {
    const [all, values] = [this.layers[LAYERS.indexOf(layer)], new Float32Array(rows.length * this.width)];
    this.eachOwn(rows, (own, at) => values.set(all.subarray(own, own + this.width), at));
    sumTo(this.group, values, 0).wait();
    return values;
  }

  /** Brings the rows that any rank reads to all of them, and puts them in the table's place until `putAway`. */
  bring(used: Int32Array): Tensor {
    const { group, perRank, placeOfKey } = this;
    const keyOf = (row: number): number => (row % group.size) * perRank + Math.floor(row / group.size);
    const counts = sumOver(
      group,
      Array.from({ length: group.size }, (_, rank) => (rank === group.rank ? used.length : 0)),
    );
    const all = new Float64Array(tf.util.sum(counts));
    all.set(used.map(keyOf), tf.util.sum(counts.slice(0, group.rank)));
    group.sum(all);
    const sorted = new Int32Array(all).sort();
    const keys = sorted.filter((key, i) => key !== sorted[i - 1]);
    this.keys = keys;
    this.starts = new Array<number>(group.size + 1).fill(keys.length);
    for (let place = keys.length - 1; place >= 0; place--) placeOfKey[keys[place]] = place;
    for (let rank = 0, place = 0; rank < group.size; rank++) {
      while (keys[place] < rank * perRank) place++;
      this.starts[rank] = place;
    }
    if (this.carrier.length < keys.length * this.width)
      this.carrier = new Float32Array(Math.ceil(1.1 * keys.length) * this.width);
    this.copyOwn(this.layers[0], 'out');
    for (const transfer of this.eachRank(sendFrom)) transfer.wait();
    const rows = copiedTensor(this.carrier.subarray(0, keys.length * this.width), [keys.length, this.width]);
    this.parameter.atHand = { rows, placeOf: (row) => placeOfKey[keyOf(row)] };
    return rows;
  }

  /** From this rank's gradient for all the rows of the step, the sum over ranks for its own. Undefined if it has none. */
  sumOwn(gradient: Tensor): Tensor | undefined {
    readInto(gradient, this.carrier.subarray(0, gradient.size));
    for (const transfer of this.eachRank(sumTo)) transfer.wait();
    return this.partOf(this.group.rank).length > 0 ? this.ownTensor() : undefined;
  }

  /** Lends `update` this rank's rows of the step with their moments, and keeps what it makes of them. */
  async updateOwn<T>(update: (rows: Record<Layer, Variable>) => Promise<T>): Promise<T> {
    const variables = this.layers.map((layer) => {
      this.copyOwn(layer, 'out');
      return tf.tidy(() => tf.variable(this.ownTensor()));
    });
    try {
      const [value, mean, variance] = variables;
      const result = await update({ value, mean, variance });
      await readable(variables);
      this.layers.forEach((layer, i) => {
        readInto(variables[i], this.partOf(this.group.rank));
        this.copyOwn(layer, 'in');
      });
      return result;
    } finally {
      tf.dispose(variables);
    }
  }

  putAway(): void {
    this.parameter.atHand?.rows.dispose();
    this.parameter.atHand = undefined;
  }

  /** Calls `visit` for this rank's among the rows, with where each begins in the shard and among the rows' values. */
  private eachOwn(rows: Int32Array, visit: (own: number, at: number) => void): void {
    const { rank, size } = this.group;
    rows.forEach((row, i) => {
      if (row % size === rank) visit(Math.floor(row / size) * this.width, i * this.width);
    });
  }

  private partOf(rank: number): Float32Array {
    return this.carrier.subarray(this.starts[rank] * this.width, this.starts[rank + 1] * this.width);
  }

  private ownTensor(): Tensor {
    const own = this.partOf(this.group.rank);
    return copiedTensor(own, [own.length / this.width, this.width]);
  }

  private eachRank(begin: typeof sumTo): Transfer[] {
    return Array.from({ length: this.group.size }, (_, rank) => begin(this.group, this.partOf(rank), rank));
  }

  /** Copies this rank's rows of the step out of a layer into the carrier, or back in. */
  private copyOwn(layer: Float32Array, direction: 'in' | 'out'): void {
    const { width, carrier, keys, group } = this;
    for (let place = this.starts[group.rank]; place < this.starts[group.rank + 1]; place++) {
      const [own, at] = [(keys[place] - group.rank * this.perRank) * width, place * width];
      if (direction === 'out') carrier.set(layer.subarray(own, own + width), at);
      else layer.set(carrier.subarray(at, at + width), own);
    }
  }
}
