// Parameters travel between ranks in buckets. Each bucket has an owner, which alone keeps its moments and updates it.
import type { Parameter } from '@entropy-moe/nn';
import { borrow, type Tensor } from '@entropy-moe/tensor';
import type { Transfer } from '../optimize/group.js';

export interface Bucket {
  members: Parameter[];
  size: number;
  owner: number;
}

/** Values in a bucket, unless one parameter has more. A small model gets smaller ones, so that all ranks own some. */
const BUCKET = 2 ** 19;
/** Values in transfers that are under way. There is always room for two buckets. */
const UNDER_WAY = 2 ** 22;

export const sizeOf = (parameters: Parameter[]): number => parameters.reduce((sum, { size }) => sum + size, 0);

/** In about the order in which the backward pass finishes them. It depends on the shapes alone, so all ranks agree. */
export function bucketsOf(parameters: Parameter[], ranks: number): Bucket[] {
  // A router that ignores the hidden state runs before all layers, and would hold up those behind it.
  const isLate = ({ routed }: Parameter): number => Number(routed?.part === 'router');
  const order = parameters.toReversed().sort((a, b) => isLate(a) - isLate(b));
  const enough = Math.min(BUCKET, sizeOf(order) / (8 * ranks));
  const buckets: Bucket[] = [];
  for (const parameter of order) {
    const open = buckets.at(-1);
    if (open && open.size + parameter.size <= enough) {
      open.members.push(parameter);
      open.size += parameter.size;
    } else buckets.push({ members: [parameter], size: parameter.size, owner: 0 });
  }
  const loads = new Array<number>(ranks).fill(0);
  for (const bucket of buckets.toSorted((a, b) => b.size - a.size)) {
    bucket.owner = loads.indexOf(Math.min(...loads));
    loads[bucket.owner] += bucket.size;
  }
  return buckets;
}

export const ownedBy = (buckets: Bucket[], rank: number): Parameter[] =>
  buckets.flatMap(({ members, owner }) => (owner === rank ? members : []));

/** Calls `visit` with each member's part of a bucket's values. */
export function eachMember(
  { members }: Bucket,
  values: Float32Array,
  visit: (member: Parameter, part: Float32Array) => void,
): void {
  let end = 0;
  for (const member of members) {
    end += member.size;
    visit(member, values.subarray(end - member.size, end));
  }
}

/** The number and the size of the arrays that carry these buckets. */
export function carriersFor(buckets: Bucket[]): { count: number; size: number } {
  const size = Math.max(1, ...buckets.map((bucket) => bucket.size));
  return { count: Math.min(buckets.length, Math.max(2, Math.floor(UNDER_WAY / size))), size };
}

/** Runs a few transfers at a time, through arrays that it reuses. */
export class Conveyor {
  private readonly free: Float32Array[];
  private readonly room: number;
  private readonly underWay: { transfer: Transfer; arrive(): void }[] = [];

  constructor(buckets: Bucket[]) {
    const { count, size } = carriersFor(buckets);
    this.room = count;
    this.free = Array.from({ length: count }, () => new Float32Array(size));
  }

  /** `send` fills the values and begins their transfer. `arrive` gets them once that has ended. */
  add(size: number, send: (values: Float32Array) => Transfer, arrive: (values: Float32Array) => void): void {
    while (this.underWay.length >= this.room) this.endOldest();
    const carrier = this.free.pop() as Float32Array;
    const values = carrier.subarray(0, size);
    this.underWay.push({
      transfer: send(values),
      arrive: () => {
        arrive(values);
        this.free.push(carrier);
      },
    });
  }

  /** As `add`, on the memory of the bucket's one tensor. False if there are more, or the backend does not lend it. */
  addInPlace(tensors: Tensor[], send: (values: Float32Array) => Transfer, arrive?: () => void): boolean {
    if (tensors.length !== 1) return false;
    while (this.underWay.length >= this.room) this.endOldest();
    const loan = borrow(tensors[0]);
    if (!loan) return false;
    this.underWay.push({
      transfer: send(loan.values),
      arrive: () => {
        loan.end();
        arrive?.();
      },
    });
    return true;
  }

  /** An array for other use between steps, with any contents. It is new only if no carrier is large enough. */
  lend(size: number): Float32Array {
    return size <= this.free[0]?.length ? this.free[0].subarray(0, size) : new Float32Array(size);
  }

  /** Deals with the transfers that have ended, and waits for none. */
  advance(): void {
    while (this.underWay[0]?.transfer.hasEnded()) this.endOldest();
  }

  finish(): void {
    while (this.underWay.length > 0) this.endOldest();
  }

  private endOldest(): void {
    const [{ transfer, arrive }] = this.underWay.splice(0, 1);
    transfer.wait();
    arrive();
  }
}
