// Rank 0 alone reads and writes files, validates and generates. Between steps the other ranks answer its requests for
// what they hold, a piece at a time, so the whole state is never in one process.
import type { BltModel } from '@entropy-moe/blt-model';
import type { LazyTensor } from '@entropy-moe/blt-model/node';
import { Parameter, rowsInPieces } from '@entropy-moe/nn';
import { readable, readInto } from '@entropy-moe/tensor';
import { asBfloat16, bytesOf } from '@entropy-moe/tensor-files';
import { sendFrom } from '../optimize/group.js';
import { momentName, takesMuon } from '../optimize/optimizer.js';
import type { ShardedUpdater } from './sharded-updater.js';
import { LAYERS } from './table.js';

const REQUESTS = { goOn: 0, moment: 1, rows: 2 };

/** On rank 0: the moments of a resumed run, by name. */
export type StoredMoments = (name: string, shape: number[]) => LazyTensor;

export class ShardService {
  /** All but the table's. */
  private readonly moments: { name: string; shape: number[]; size: number; owner: number }[];

  constructor(
    private readonly model: BltModel,
    private readonly shards: ShardedUpdater,
  ) {
    this.moments = shards.buckets.flatMap(({ members, owner }) =>
      members.flatMap((member) => {
        const kinds = takesMuon(member, shards.config) ? (['mean'] as const) : (['mean', 'variance'] as const);
        return kinds.map((kind) => ({ name: momentName(kind, member), shape: member.shape, size: member.size, owner }));
      }),
    );
  }

  /** Gives every rank the weights of rank 0, its rows of the table, and its moments unless no step has been made. */
  async handOut(stepsDone: number, stored?: StoredMoments): Promise<void> {
    const { group, table } = this.shards;
    const shared = async (size: number, read: () => Promise<Float32Array> | Float32Array): Promise<Float32Array> => {
      const values = group.rank === 0 ? await read() : new Float32Array(size);
      group.broadcast(bytesOf(values));
      return values;
    };
    for (const parameter of this.model.parameters.list()) {
      if (parameter === table?.parameter) continue;
      const values = await shared(parameter.size, () => parameter.read());
      const [isNarrow] = await shared(1, () => Float32Array.of(Number(parameter.cameAsBfloat16)));
      if (group.rank === 0) continue;
      parameter.assign(isNarrow ? asBfloat16(values) : values);
    }
    for (const { name, shape, size, owner } of stepsDone > 0 ? this.moments : []) {
      const values = await shared(size, () => (stored as StoredMoments)(name, shape).read());
      if (owner === group.rank) this.ownMoment(name).assign(values);
    }
    if (!table) return;
    const { parameter } = table;
    for (const layer of LAYERS.slice(0, table.trained && stepsDone > 0 ? 3 : 1)) {
      const source = layer === 'value' ? parameter : stored?.(momentName(layer, parameter), parameter.shape);
      for (const rows of rowsInPieces(parameter.shape)) {
        const read = (): Float32Array => source?.readRows?.(rows) as Float32Array;
        table.store(layer, rows, await shared(rows.length * parameter.shape[1], read));
      }
    }
    parameter.readRows = (rows, spare) => this.requestRows(0, rows, spare);
  }

  /** On rank 0: all the moments, which are fetched as they are read. One must be used up before the next is read. */
  allMoments(): LazyTensor[] {
    const { table } = this.shards;
    const whole = this.moments.map(({ name, shape }, index) => ({
      name,
      shape,
      read: (): Promise<Float32Array> => {
        this.request(REQUESTS.moment, index);
        return this.sendMoment(index);
      },
    }));
    if (!table?.trained) return whole;
    const ofTable = (['mean', 'variance'] as const).map((layer) => {
      const moment = new Parameter(momentName(layer, table.parameter), table.parameter.shape, 'hash');
      moment.readRows = (rows, spare) => this.requestRows(LAYERS.indexOf(layer), rows, spare);
      return moment;
    });
    return [...whole, ...ofTable];
  }

  /** On rank 0: ends `serve` on the others. */
  goOn(): void {
    this.request(REQUESTS.goOn);
  }

  /** On every other rank. */
  async serve(): Promise<void> {
    const { group, table, conveyor } = this.shards;
    for (let [kind, index, count] = this.request(0); kind !== REQUESTS.goOn; [kind, index, count] = this.request(0)) {
      if (kind === REQUESTS.moment) {
        await this.sendMoment(index);
        continue;
      }
      const rows = new Int32Array(count);
      group.broadcast(bytesOf(rows));
      table?.fetch(LAYERS[index], rows, conveyor.lend(count * table.width).fill(0));
    }
  }

  /** Returns the request of rank 0. */
  private request(kind: number, index = 0, count = 0): Int32Array {
    const request = Int32Array.of(kind, index, count);
    this.shards.group.broadcast(bytesOf(request));
    return request;
  }

  private requestRows(layer: number, rows: Int32Array, spare?: Float32Array): Float32Array {
    const { group, table } = this.shards;
    this.request(REQUESTS.rows, layer, rows.length);
    group.broadcast(bytesOf(rows));
    const size = rows.length * (table?.width ?? 0);
    const values = spare && size <= spare.length ? spare.subarray(0, size).fill(0) : new Float32Array(size);
    return table?.fetch(LAYERS[layer], rows, values) as Float32Array;
  }

  private ownMoment(name: string): Parameter {
    return this.shards.moments.find((moment) => moment.name === name) as Parameter;
  }

  /** Its result is good until the next request. */
  private async sendMoment(index: number): Promise<Float32Array> {
    const { group, conveyor } = this.shards;
    const { name, size, owner } = this.moments[index];
    const values = conveyor.lend(size);
    if (owner === group.rank) {
      const { value } = this.ownMoment(name);
      await readable([value]);
      readInto(value, values);
    }
    if (owner !== 0) sendFrom(group, values, owner).wait();
    return values;
  }
}
