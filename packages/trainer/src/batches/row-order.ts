import { Random } from '@entropy-moe/core';

const ROUNDS = 6;

function mix(x: number): number {
  const a = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

/** A keyed permutation of 0 to `count - 1`: a Feistel network, applied again until it lands in range. */
function permute(index: number, count: number, keys: number[]): number {
  const side = 2 ** Math.ceil(Math.log2(count + 1) / 2);
  let value = index;
  do {
    let [left, right] = [Math.floor(value / side), value % side];
    for (const key of keys) [left, right] = [right, (left ^ mix(right ^ key)) & (side - 1)];
    value = left * side + right;
  } while (value >= count);
  return value;
}

const keysFrom = (random: Random): number[] => Array.from({ length: ROUNDS }, () => random.integer(2 ** 31));

/** Which of `count` examples comes at each turn. Every epoch visits each of them once, in an order of its own. */
export function exampleOrder(count: number, key: string): (turn: number) => number {
  let [epoch, keys]: [number, number[]] = [-1, []];
  return (turn) => {
    const wanted = Math.floor(turn / count);
    if (wanted !== epoch) [epoch, keys] = [wanted, keysFrom(new Random(key, wanted))];
    return permute(turn % count, count, keys);
  };
}

/**
 * Where each training row starts. An epoch cuts the stream into rows from a fresh offset and visits each of them once,
 * in shuffled order. A row's place follows from its number alone, so the order takes no memory and has no state.
 */
export class RowOrder {
  readonly rowsPerEpoch: number;

  /** The stream must be longer than `stride`. */
  constructor(
    private readonly streamLength: number,
    private readonly stride: number,
    private readonly key: string,
  ) {
    // One row is given up, so that the offset can be anywhere within a row.
    this.rowsPerEpoch = Math.max(1, Math.floor((streamLength - 1) / stride) - 1);
  }

  startOf(row: number): number {
    const { rowsPerEpoch, stride } = this;
    const random = new Random(this.key, Math.floor(row / rowsPerEpoch));
    const offset = random.integer(this.streamLength - rowsPerEpoch * stride);
    return offset + stride * permute(row % rowsPerEpoch, rowsPerEpoch, keysFrom(random));
  }
}
