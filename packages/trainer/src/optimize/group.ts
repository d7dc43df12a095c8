import type { Parameter } from '@entropy-moe/nn';
import { embeddingSum, type Tensor, tf, valueAndGradients } from '@entropy-moe/tensor';

/** Processes that train one model together. All of them must make the same calls in the same order. */
export interface ProcessGroup {
  rank: number;
  size: number;
  /** Replaces the values by their sums over all ranks. */
  sum(values: Float32Array | Float64Array): void;
  /** Replaces the bytes by those of rank 0. */
  broadcast(bytes: Uint8Array): void;
  /** Begins to replace the values of rank `to` by the sums. Without it, `sum` does the job, at more cost. */
  sumTo?(values: Float32Array, to: number): Transfer;
  /** Begins to replace the values by those of rank `from`. Without it, `sum` does the job. */
  sendFrom?(values: Float32Array, from: number): Transfer;
}

/** An exchange that is under way. Its values must be left alone until it has ended. */
export interface Transfer {
  /** Also lets it make progress. */
  hasEnded(): boolean;
  wait(): void;
}

const ENDED: Transfer = { hasEnded: () => true, wait: () => {} };

export function sumTo(group: ProcessGroup, values: Float32Array, to: number): Transfer {
  if (group.sumTo) return group.sumTo(values, to);
  group.sum(values);
  return ENDED;
}

export function sendFrom(group: ProcessGroup, values: Float32Array, from: number): Transfer {
  if (group.sendFrom) return group.sendFrom(values, from);
  group.sum(group.rank === from ? values : values.fill(0));
  return ENDED;
}

export const ALONE: ProcessGroup = { rank: 0, size: 1, sum: () => {}, broadcast: () => {} };

export function sumOver(group: ProcessGroup, numbers: number[]): number[] {
  const values = Float64Array.from(numbers);
  group.sum(values);
  return Array.from(values);
}

/** The sum of a table's gradient. Only the rows that some rank has used leave the device or the process. */
async function sumUsedRows(group: ProcessGroup, gradient: Tensor, used: Int32Array): Promise<Tensor> {
  const users = new Float32Array(gradient.shape[0]);
  for (const row of used) users[row] = 1;
  group.sum(users);
  const union: number[] = [];
  for (let row = 0; row < users.length; row++) if (users[row]) union.push(row);
  const rows = Int32Array.from(union);
  const packed = embeddingSum(gradient, rows);
  const total = ((await packed.data()) as Float32Array).slice();
  packed.dispose();
  group.sum(total);
  return tf.tidy(() => {
    // The gradient of a look-up scatters rows into a table, in whatever sparse form the backend has.
    const lookUp = (): Tensor => tf.sum(tf.mul(embeddingSum(gradient, rows), tf.tensor(total, packed.shape)));
    return valueAndGradients(lookUp, [gradient]).gradients[0];
  });
}

/** Sums gradients over a group, through host buffers that it reuses. */
export class GradientExchange {
  private readonly buffers: Float32Array[] = [];

  constructor(
    private readonly group: ProcessGroup,
    private readonly parameters: Parameter[],
  ) {}

  /**
   * Replaces each gradient by its sum; `hashRows` are the table rows that this rank has used.
   * The caller disposes the new tensors before the next call.
   */
  async sum(gradients: Tensor[], hashRows: Int32Array): Promise<void> {
    for (const [i, { role }] of this.parameters.entries()) {
      const own = gradients[i];
      gradients[i] = await (role === 'hash' ? sumUsedRows(this.group, own, hashRows) : this.sumWhole(own, i));
      own.dispose();
    }
  }

  private async sumWhole(gradient: Tensor, index: number): Promise<Tensor> {
    this.buffers[index] ??= new Float32Array(gradient.size);
    const total = this.buffers[index];
    total.set(await gradient.data());
    this.group.sum(total);
    return tf.tensor(total, gradient.shape, 'float32');
  }
}
