// The hash table, dealt out by rows: rank r holds the rows r, r + N, r + 2N and so on, in host memory. A step works on
// a small table of the rows that some rank reads, so neither the whole table nor its gradient is ever on a device.
import type { Parameter } from '@entropy-moe/nn';
import { copiedTensor, readable, readInto, type Tensor, tf, type Variable } from '@entropy-moe/tensor';
import { type ProcessGroup, sendFrom, sumOver, sumTo, type Transfer } from '../optimize/group.js';

/** A frozen table has only the first. */
export const LAYERS = ['value', 'mean', 'variance'] as const;
export type Layer = (typeof LAYERS)[number];

export class TableShard {
  readonly width: number;
  private readonly perRank: number;
  /** [rows, layers, width]: a row lies beside its moments, so that a step finds them in one page. */
  private readonly values: Float32Array;
  private readonly layers: number;
  /** Of the step: the rows in use by rising key, and where each rank's begin among them. */
  private keys = new Int32Array(0);
  private starts: number[] = [];
  private readonly placeOfKey: Int32Array;
  private carrier = new Float32Array(0);
  /** Room for the moments of this rank's rows of the step. */
  private moments = new Float32Array(0);

  constructor(
    readonly parameter: Parameter,
    readonly trained: boolean,
    private readonly group: ProcessGroup,
  ) {
    this.width = parameter.shape[1];
    this.perRank = Math.ceil(parameter.shape[0] / group.size);
    this.layers = trained ? LAYERS.length : 1;
    // Filled, so that a lack of memory shows now, and not hours into the run.
    this.values = new Float32Array(this.perRank * this.layers * this.width).fill(0);
    this.placeOfKey = new Int32Array(this.perRank * group.size);
  }

  /** Keeps this rank's among some rows. */
  store(layer: Layer, rows: Int32Array, values: Float32Array): void {
    this.eachOwn(layer, rows, (own, at) => this.values.set(values.subarray(at, at + this.width), own));
  }

  /** Fills rank 0's `values`, which must hold zeros on every rank, with any rows. All ranks must call it. */
  fetch(layer: Layer, rows: Int32Array, values: Float32Array): Float32Array {
    this.eachOwn(layer, rows, (own, at) => values.set(this.values.subarray(own, own + this.width), at));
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
    this.copyOwn([this.partOf(group.rank)], 'out');
    for (const transfer of this.eachRank(sendFrom)) transfer.wait();
    // Not a copy: the carrier is next written when the backward pass is over.
    const rows = tf.tensor(this.carrier.subarray(0, keys.length * this.width), [keys.length, this.width], 'float32');
    this.parameter.atHand = { rows, placeOf: (row) => placeOfKey[keyOf(row)] };
    return rows;
  }

  /** From this rank's gradient for all the rows of the step, the sum over ranks for its own. Undefined if it has none. */
  sumOwn(gradient: Tensor): Tensor | undefined {
    readInto(gradient, this.carrier.subarray(0, gradient.size));
    for (const transfer of this.eachRank(sumTo)) transfer.wait();
    return this.partOf(this.group.rank).length > 0 ? this.tensorOf(this.partOf(this.group.rank)) : undefined;
  }

  /** Lends `update` this rank's rows of the step with their moments, and keeps what it makes of them. */
  async updateOwn<T>(update: (rows: Record<Layer, Variable>) => Promise<T>): Promise<T> {
    const { length } = this.partOf(this.group.rank);
    if (this.moments.length < 2 * length) this.moments = new Float32Array(2 * Math.ceil(1.1 * length));
    const layers = [
      this.partOf(this.group.rank),
      this.moments.subarray(0, length),
      this.moments.subarray(length, 2 * length),
    ];
    this.copyOwn(layers, 'out');
    const variables = layers.map((values) => tf.tidy(() => tf.variable(this.tensorOf(values))));
    try {
      const [value, mean, variance] = variables;
      const result = await update({ value, mean, variance });
      await readable(variables);
      for (const [layer, variable] of variables.entries()) readInto(variable, layers[layer]);
      this.copyOwn(layers, 'in');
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
  private eachOwn(layer: Layer, rows: Int32Array, visit: (own: number, at: number) => void): void {
    const { rank, size } = this.group;
    rows.forEach((row, i) => {
      if (row % size === rank)
        visit((Math.floor(row / size) * this.layers + LAYERS.indexOf(layer)) * this.width, i * this.width);
    });
  }

  private partOf(rank: number): Float32Array {
    return this.carrier.subarray(this.starts[rank] * this.width, this.starts[rank + 1] * this.width);
  }

  private tensorOf(rows: Float32Array): Tensor {
    return copiedTensor(rows, [rows.length / this.width, this.width]);
  }

  private eachRank(begin: typeof sumTo): Transfer[] {
    return Array.from({ length: this.group.size }, (_, rank) => begin(this.group, this.partOf(rank), rank));
  }

  /** Copies this rank's rows of the step out of its first layers into one array each, or back in. */
  private copyOwn(arrays: Float32Array[], direction: 'in' | 'out'): void {
    const { width, group, values } = this;
    const keys = this.keys.subarray(this.starts[group.rank], this.starts[group.rank + 1]);
    for (let place = 0, at = 0; place < keys.length; place++, at += width) {
      let own = (keys[place] - group.rank * this.perRank) * this.layers * width;
      for (const array of arrays) {
        if (direction === 'out') array.set(values.subarray(own, own + width), at);
        else values.set(array.subarray(at, at + width), own);
        own += width;
      }
    }
  }
}
