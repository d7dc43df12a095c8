// The update of ZeRO's second stage. As the backward pass finishes a bucket, its gradients are summed at its owner and
// freed everywhere else. The owner updates it, and sends the new weights to all.
import type { BltModel } from '@entropy-moe/blt-model';
import type { Parameter } from '@entropy-moe/nn';
import { adamW, copiedTensor, readable, readInto, readsAreSlow, type Tensor, tf } from '@entropy-moe/tensor';
import { type ProcessGroup, sendFrom, sumOver, sumTo, type Transfer } from '../optimize/group.js';
import { Optimizer } from '../optimize/optimizer.js';
import type { Updater } from '../optimize/updater.js';
import type { TrainingConfig } from '../settings/config.js';
import { hashTableOf, partsOf } from '../settings/parts.js';
import { type Bucket, bucketsOf, Conveyor, eachMember, ownedBy } from './buckets.js';
import { TableShard } from './table.js';

/** Settings under which `adamW` only measures its other gradients. */
const MEASURING = { step: 1, beta1: 0, beta2: 0, epsilon: 1, clipNorm: 0 };

async function squaredNorm(gradients: Tensor[]): Promise<number> {
  if (gradients.length === 0) return 0;
  const norm = adamW([], { ...MEASURING, others: gradients.map((gradient) => ({ gradient, sparse: false })) });
  const [value] = await norm.data().finally(() => norm.dispose());
  return value ** 2;
}

export class ShardedUpdater implements Updater {
  readonly buckets: Bucket[];
  readonly table?: TableShard;
  private readonly trained: Parameter[];
  private readonly owned: Parameter[];
  private readonly optimizer: Optimizer;
  readonly conveyor: Conveyor;
  /** Of the step: this rank's gradients that are not yet sent, and the sums that it owns. */
  private readonly unsent = new Map<Parameter, Tensor>();
  private readonly sums = new Map<Parameter, Tensor>();
  private bucketsSent = 0;

  /** It exchanges nothing yet. `handOut` gives it the table, and the moments of a resumed run. */
  constructor(
    model: BltModel,
    readonly config: TrainingConfig,
    readonly group: ProcessGroup,
  ) {
    const table = hashTableOf(model);
    this.trained = partsOf(model, config).trained;
    this.table = table && new TableShard(table, this.trained.includes(table), group);
    this.buckets = bucketsOf(
      this.trained.filter((parameter) => parameter !== table),
      group.size,
    );
    this.owned = ownedBy(this.buckets, group.rank);
    this.optimizer = new Optimizer(this.owned, config);
    this.conveyor = new Conveyor(this.buckets);
  }

  get moments(): Parameter[] {
    return this.optimizer.moments;
  }

  begin(hashRows: () => Int32Array): Tensor[] {
    const rows = this.table?.bring(hashRows()) as Tensor;
    return this.trained.map((parameter) => (parameter === this.table?.parameter ? rows : parameter.value));
  }

  receive(index: number, gradient: Tensor): void {
    this.unsent.set(this.trained[index], gradient);
    if (!readsAreSlow()) this.sendFinished();
  }

  async settle(): Promise<void> {
    const { table, unsent } = this;
    await readable([...unsent.values()]);
    this.sendFinished();
    const own = table?.trained && table.sumOwn(unsent.get(table.parameter) as Tensor);
    if (own) this.sums.set(table.parameter, own);
    this.conveyor.finish();
  }

  async update(step: number, share: number): Promise<number> {
    const { table, sums, group, optimizer } = this;
    const hasRows = table && sums.has(table.parameter);
    const gradients = [...this.owned, ...(hasRows ? [table.parameter] : [])].map(
      (parameter) => sums.get(parameter) as Tensor,
    );
    const own = await squaredNorm(gradients);
    const [total] = sumOver(group, [own]);
    if (!Number.isFinite(Math.fround(total))) return Number.NaN;
    const elsewhere = tf.scalar(Math.sqrt(Math.max(0, total - own)));
    try {
      if (!hasRows) await optimizer.update(gradients, step, share, { elsewhere });
      else
        await table.updateOwn((rows) =>
          optimizer.update(gradients, step, share, { elsewhere, rows: { ...rows, parameter: table.parameter } }),
        );
    } finally {
      elsewhere.dispose();
    }
    this.end();
    await this.gatherWeights();
    return Math.sqrt(total);
  }

  end(): void {
    for (const tensors of [this.unsent, this.sums]) {
      tf.dispose([...tensors.values()]);
      tensors.clear();
    }
    this.bucketsSent = 0;
    this.table?.putAway();
  }

  dispose(): void {
    this.optimizer.dispose();
  }

  /** Buckets go strictly in order, so that all ranks make the same calls whatever order their gradients come in. */
  private sendFinished(): void {
    const { buckets, unsent, group, conveyor } = this;
    conveyor.advance();
    while (buckets[this.bucketsSent]?.members.every((member) => unsent.has(member))) {
      const bucket = buckets[this.bucketsSent++];
      const [first] = bucket.members;
      const send = (values: Float32Array): Transfer => sumTo(group, values, bucket.owner);
      const keepOrFree = (): void => {
        const gradient = unsent.get(first) as Tensor;
        unsent.delete(first);
        if (bucket.owner === group.rank) this.sums.set(first, gradient);
        else gradient.dispose();
      };
      if (
        conveyor.addInPlace(
          bucket.members.map((member) => unsent.get(member) as Tensor),
          send,
          keepOrFree,
        )
      )
        continue;
      conveyor.add(
        bucket.size,
        (values) => {
          eachMember(bucket, values, (member, part) => {
            const gradient = unsent.get(member) as Tensor;
            readInto(gradient, part);
            gradient.dispose();
            unsent.delete(member);
          });
          return send(values);
        },
        (values) => {
          if (bucket.owner !== group.rank) return;
          eachMember(bucket, values, (member, part) =>
            this.sums.set(member, tf.keep(copiedTensor(part, member.shape))),
          );
        },
      );
    }
  }

  private async gatherWeights(): Promise<void> {
    const { group, conveyor } = this;
    for (const bucket of this.buckets) {
      const owns = bucket.owner === group.rank;
      if (owns) await readable(bucket.members.map(({ value }) => value));
      conveyor.advance();
      const send = (values: Float32Array): Transfer => sendFrom(group, values, bucket.owner);
      if (
        conveyor.addInPlace(
          bucket.members.map(({ value }) => value),
          send,
        )
      )
        continue;
      conveyor.add(
        bucket.size,
        (values) => {
          if (owns) eachMember(bucket, values, ({ value }, part) => readInto(value, part));
          return send(values);
        },
        (values) => {
          if (!owns)
            eachMember(bucket, values, ({ value, shape }, part) =>
              tf.tidy(() => value.assign(copiedTensor(part, shape))),
            );
        },
      );
    }
    conveyor.finish();
  }
}
