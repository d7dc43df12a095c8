import type { Parameter } from '@entropy-moe/nn';
import { type Tensor, tf } from '@entropy-moe/tensor';

/** Processes that train one model together. All of them must make the same calls in the same order. */
export interface ProcessGroup {
  rank: number;
  size: number;
  /** Replaces the values by their sums over all ranks. */
  sum(values: Float32Array | Float64Array): void;
  /** Replaces the bytes by those of rank 0. */
  broadcast(bytes: Uint8Array): void;
}

export const ALONE: ProcessGroup = { rank: 0, size: 1, sum: () => {}, broadcast: () => {} };

export function sumOver(group: ProcessGroup, numbers: number[]): number[] {
  const values = Float64Array.from(numbers);
  group.sum(values);
  return Array.from(values);
}

/** Sums a table's gradient into `total`, sending only the rows that some rank has used. */
function sumUsedRows(group: ProcessGroup, own: Float32Array, rows: number, total: Float32Array): void {
  const width = own.length / rows;
  const users = new Float32Array(rows);
  for (let row = 0; row < rows; row++) {
    let at = row * width;
    const end = at + width;
    while (at < end && own[at] === 0) at++;
    users[row] = Number(at < end);
  }
  group.sum(users);
  let packed = 0;
  for (let row = 0; row < rows; row++) {
    if (users[row]) total.set(own.subarray(row * width, (row + 1) * width), width * packed++);
  }
  group.sum(total.subarray(0, packed * width));
  // Going backwards, no row lands on one that has yet to move.
  for (let row = rows - 1; row >= 0; row--) {
    if (users[row]) total.copyWithin(row * width, --packed * width, (packed + 1) * width);
    else total.fill(0, row * width, (row + 1) * width);
  }
}

/** Sums gradients over a group, through host buffers that it reuses. */
export class GradientExchange {
  private readonly buffers: Float32Array[];

  constructor(
    private readonly group: ProcessGroup,
    private readonly parameters: Parameter[],
  ) {
    this.buffers = parameters.map(({ size }) => new Float32Array(size));
  }

  /** Replaces each gradient by its sum. The caller disposes the new tensors before the next call. */
  async sum(gradients: Tensor[]): Promise<void> {
    for (const [i, { shape, role }] of this.parameters.entries()) {
      const own = (await gradients[i].data()) as Float32Array;
      const total = this.buffers[i];
      if (role === 'hash') sumUsedRows(this.group, own, shape[0], total);
      else {
        total.set(own);
        this.group.sum(total);
      }
      gradients[i].dispose();
      gradients[i] = tf.tensor(total, shape, 'float32');
    }
  }
}
