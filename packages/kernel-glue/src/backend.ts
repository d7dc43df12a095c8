// Tensor storage. Data is either a JavaScript array, which is never written to or reused, or a handle on the addon's
// memory, which JavaScript only ever sees copies of. So nothing that a user holds can change or dangle.
import {
  type BackendValues,
  backend_util,
  buffer,
  type DataType,
  engine,
  KernelBackend,
  kernel_impls,
  type Rank,
  type Tensor,
  type TensorBuffer,
  type TensorInfo,
  util,
} from '@tensorflow/tfjs-core';
import type { Addon, Handle } from './addon.js';

type DataId = TensorInfo['dataId'];
type EngineRecord = ReturnType<ReturnType<typeof engine>['state']['tensorInfo']['get']>;
type Values = BackendValues;

export const NO_HANDLE = -1;

export interface AddonTraits {
  instructionSet: string;
  /** Set if the kernels see only a memory of their own, to the size that it can reach. */
  ownMemoryBytes?: number;
}

/** Of the backends that run on an addon, the one that was last made active, and its addon. Kernels use these. */
export let active: AddonBackend;
export let addon: Addon;

export function activate(backend: AddonBackend): void {
  active = backend;
  addon = backend.addon;
}

/** Entries that hold a copy of their data for the stock kernel that is running. */
let borrowed: Entry[] | undefined;

/** V8 keeps arrays this small on its own heap, where they cost little until the addon is given one. */
const landings = Array.from({ length: 17 }, (_, size) => new Float32Array(size));

function read({ owner, handle, size }: Entry): Float32Array {
  const landing = landings[size];
  const target = landing ?? new Float32Array(size);
  owner.addon.read(handle, target);
  return landing ? landing.slice() : target;
}

/** One tensor's data. It doubles as the data id of tensors made here, which spares a lookup per input. */
export class Entry {
  refCount = 1;
  record: EngineRecord;
  complexTensorInfos?: { real: TensorInfo; imag: TensorInfo };

  constructor(
    readonly owner: AddonBackend,
    public dtype: DataType,
    public array: Values | undefined,
    public handle: Handle = NO_HANDLE,
    public size = 0,
  ) {
    owner.entryCount++;
  }

  /** What stock kernels and `dataSync` read. */
  get values(): Values | undefined {
    if (this.array || this.handle === NO_HANDLE) return this.array;
    const copy = read(this);
    if (borrowed) {
      this.array = copy;
      borrowed.push(this);
    }
    return copy;
  }
}

/** Runs a stock kernel, which may ask for an input's values many times, with at most one copy of each input. */
export function withBorrowedValues<T>(run: () => T): T {
  if (borrowed) return run();
  const entries: Entry[] = [];
  borrowed = entries;
  try {
    return run();
  } finally {
    borrowed = undefined;
    for (const entry of entries) entry.array = undefined;
  }
}

export const entryOf = (dataId: DataId): Entry => active.entryOf(dataId);

/** Takes ownership of a handle. */
export function adopt(handle: Handle, shape: number[]): TensorInfo {
  let size = 1;
  for (const length of shape) size *= length;
  return { dataId: new Entry(active, 'float32', undefined, handle, size), shape, dtype: 'float32' };
}

/**
 * The tfjs engine keeps a record per data id in a WeakMap. Inserting into it and collecting from it cost more than a
 * small op does, so the records of our own ids are kept on the entries instead. Other ids go where they went before.
 */
function keepRecordsOnEntries(): void {
  const { state } = engine();
  const others = state.tensorInfo;
  const records: typeof others = {
    [Symbol.toStringTag]: 'WeakMap',
    get: (id) => (id instanceof Entry ? id.record : others.get(id)),
    has: (id) => records.get(id) !== undefined,
    set(id, record) {
      if (id instanceof Entry) id.record = record;
      else others.set(id, record);
      return records;
    },
    delete(id) {
      if (!(id instanceof Entry)) return others.delete(id);
      id.record = undefined;
      return true;
    },
  };
  state.tensorInfo = records;
}

/** It also has what the stock kernels ask of their own backend, so that it can run them without depending on them. */
export class AddonBackend extends KernelBackend {
  readonly data = { get: (dataId: DataId): Entry => this.entryOf(dataId) };
  readonly blockSize = 48;
  entryCount = 0;
  /** The entries of tensors that came from another backend, or have been to one. */
  private readonly movedIn = new WeakMap<DataId, Entry>();

  constructor(
    readonly addon: Addon,
    readonly traits: AddonTraits,
  ) {
    super();
    keepRecordsOnEntries();
  }

  private findEntry(dataId: DataId): Entry | undefined {
    return dataId instanceof Entry && dataId.owner === this && dataId.refCount > 0 ? dataId : this.movedIn.get(dataId);
  }

  /** The entry of a tensor, which is fetched from its own backend if need be. */
  entryOf(dataId: DataId): Entry {
    const entry = this.findEntry(dataId);
    if (entry) return entry;
    const tf = engine();
    if (!tf.state.tensorInfo.has(dataId)) throw new Error('Tensor is disposed.');
    tf.moveData(this, dataId);
    return this.movedIn.get(dataId) as Entry;
  }

  override write(values: Values, _shape: number[], dtype: DataType): DataId {
    return new Entry(this, dtype, values);
  }

  makeTensorInfo(shape: number[], dtype: DataType, values: Values | string[]): TensorInfo {
    const stored =
      typeof values?.[0] === 'string' ? (values as string[]).map((text) => util.encodeString(text)) : values;
    return { dataId: this.write(stored as Values, shape, dtype), shape, dtype };
  }

  makeOutput(values: Values, shape: number[], dtype: DataType): Tensor {
    return engine().makeTensorFromTensorInfo(this.makeTensorInfo(shape, dtype, values), this);
  }

  override readSync(dataId: DataId): Values {
    const entry = this.entryOf(dataId);
    if (!entry.complexTensorInfos) return entry.values as Values;
    const { real, imag } = entry.complexTensorInfos;
    const [first, second] = [real, imag].map((part) => this.readSync(part.dataId) as Float32Array);
    return backend_util.mergeRealAndImagArrays(first, second);
  }

  override async read(dataId: DataId): Promise<Values> {
    return this.readSync(dataId);
  }

  bufferSync({ dataId, shape, dtype }: TensorInfo): TensorBuffer<Rank, DataType> {
    const values = this.readSync(dataId);
    const plain = dtype === 'string' ? (values as Uint8Array[]).map((text) => util.decodeString(text)) : values;
    return buffer(shape, dtype, plain as Float32Array);
  }

  where({ dataId, shape }: Tensor): Tensor {
    return kernel_impls.whereImpl(shape, this.readSync(dataId) as Uint8Array);
  }

  override move(dataId: DataId, values: Values, shape: number[], dtype: DataType, refCount: number): void {
    const entry = this.write(values, shape, dtype) as Entry;
    entry.refCount = refCount;
    if (dtype === 'complex64') {
      const { real, imag } = backend_util.splitRealAndImagArrays(values as Float32Array);
      entry.complexTensorInfos = {
        real: this.makeTensorInfo(shape, 'float32', real),
        imag: this.makeTensorInfo(shape, 'float32', imag),
      };
    }
    this.movedIn.set(dataId, entry);
  }

  override refCount(dataId: DataId): number {
    return this.findEntry(dataId)?.refCount ?? 0;
  }

  override incRef(dataId: DataId): void {
    this.entryOf(dataId).refCount++;
  }

  decRef(dataId: DataId): void {
    this.disposeData(dataId);
  }

  override disposeData(dataId: DataId, force = false): boolean {
    const entry = this.findEntry(dataId);
    if (!entry) return true;
    if (--entry.refCount > 0 && !force) return false;
    if (entry.handle !== NO_HANDLE) this.addon.release(entry.handle);
    if (entry.complexTensorInfos) {
      for (const part of Object.values(entry.complexTensorInfos)) this.disposeData(part.dataId, true);
    }
    if (entry !== dataId) this.movedIn.delete(dataId);
    entry.refCount = 0;
    entry.handle = NO_HANDLE;
    entry.array = undefined;
    this.entryCount--;
    return true;
  }

  disposeIntermediateTensorInfo({ dataId }: TensorInfo): void {
    this.disposeData(dataId);
  }

  override dispose(): void {}

  override floatPrecision(): 32 {
    return 32;
  }

  override async time(work: () => void): Promise<{ kernelMs: number }> {
    const began = util.now();
    work();
    return { kernelMs: util.now() - began };
  }

  override numDataIds(): number {
    return this.entryCount;
  }

  override memory(): { unreliable: boolean; reasons: string[]; reservedBytes: number; limitBytes?: number } {
    const limitBytes = this.traits.ownMemoryBytes;
    return {
      unreliable: false,
      reasons: [],
      reservedBytes: this.addon.reservedBytes(),
      ...(limitBytes && { limitBytes }),
    };
  }
}
