// Presents the module's bindings as the native addon does. The kernels see only their own memory, so arrays are copied.
import type { Addon } from '@entropy-moe/kernel-glue';
import { type Module, Refusal } from './module.js';

type Numbers = Float32Array | Int32Array | Float64Array | Uint8Array;
type Result = number | number[] | undefined;

/** In the order of `Argument::Type` in call.h, after a number. */
const ARRAY_TYPES = ['Float32Array', 'Int32Array', 'Float64Array', 'Uint8Array'] as const;
const [NUMBER, UNKNOWN] = [0, 5];
const FIELDS = 3;

/** The bindings that fill an array, and its place among their arguments. */
const FILLED: Partial<Record<keyof Addon, number>> = { read: 1, topK: 4, replay: 1 };

class Calls {
  /** Views of the whole memory, by type of argument. */
  private views: Numbers[] = [];
  private listAddress = 0;
  private listLength = 0;
  /** The copies that end with this call. */
  private readonly copies: number[] = [];
  /** A recording knows an array by its address, so meanwhile each keeps its copy: by buffer, then by range. */
  private pinned: Map<ArrayBufferLike, Map<string, number>> | undefined;
  private readonly stackTop: number;

  constructor(private readonly module: Module) {
    this.stackTop = module.exports.__stack_pointer.value;
  }

  call(binding: number, name: keyof Addon, args: unknown[]): Result {
    const { exports } = this.module;
    if (name === 'startRecording') this.pinned ??= new Map();
    try {
      const list = this.writeArguments(args);
      const count = exports.invoke(binding, this.listAddress, args.length);
      const filled = FILLED[name];
      if (filled !== undefined) this.copyBack(args[filled] as Numbers, list + FIELDS * filled);
      if (count < 2) return count === 0 ? undefined : exports.result(0);
      const results: number[] = [];
      for (let i = 0; i < count; i++) results.push(exports.result(i));
      return results;
    } catch (error) {
      exports.__stack_pointer.value = this.stackTop;
      throw error instanceof Refusal ? new Error(`${name}: ${error.message}`) : error;
    } finally {
      if (name === 'finishRecording') this.unpin();
      while (this.copies.length > 0) exports.free(this.copies.pop() as number);
    }
  }

  private allocate(bytes: number): number {
    const address = this.module.exports.allocate(bytes) >>> 0;
    // The old views of a shared memory stay good after it grows, as far as they reach.
    if (address + bytes > (this.views[0]?.byteLength ?? 0)) {
      const { buffer } = this.module.memory;
      this.views = [Float32Array, Int32Array, Float64Array, Uint8Array].map((View) => new View(buffer));
    }
    return address;
  }

  /** Returns where the list starts among the memory's doubles. */
  private writeArguments(args: unknown[]): number {
    if (args.length >= this.listLength) {
      const length = 2 * args.length + 64;
      const address = this.allocate(8 * FIELDS * length);
      this.copies.push(this.listAddress);
      [this.listAddress, this.listLength] = [address, length];
    }
    const start = this.listAddress / 8;
    const list = this.views[2];
    for (let i = 0, at = start; i < args.length; i++, at += FIELDS) {
      const value = args[i];
      if (typeof value === 'number') {
        list[at] = NUMBER;
        list[at + 1] = value;
        continue;
      }
      const array = value as Numbers;
      const type = ArrayBuffer.isView(value)
        ? (ARRAY_TYPES as readonly string[]).indexOf(array[Symbol.toStringTag])
        : -1;
      const address = type < 0 ? 0 : this.roomFor(array);
      if (type >= 0) this.views[type].set(array, address / array.BYTES_PER_ELEMENT);
      list[at] = type < 0 ? UNKNOWN : type + 1;
      list[at + 1] = address;
      list[at + 2] = type < 0 ? 0 : array.length;
    }
    return start;
  }

  private roomFor(array: Numbers): number {
    if (!this.pinned) {
      const address = this.allocate(array.byteLength);
      this.copies.push(address);
      return address;
    }
    const ranges = this.pinned.get(array.buffer) ?? new Map<string, number>();
    const range = `${array.byteOffset} ${array.byteLength}`;
    const address = ranges.get(range) ?? this.allocate(array.byteLength);
    this.pinned.set(array.buffer, ranges.set(range, address));
    return address;
  }

  private unpin(): void {
    for (const ranges of this.pinned?.values() ?? []) this.copies.push(...ranges.values());
    this.pinned = undefined;
  }

  private copyBack(array: Numbers, at: number): void {
    const list = this.views[2];
    const start = list[at + 1] / array.BYTES_PER_ELEMENT;
    array.set(this.views[list[at] - 1].subarray(start, start + array.length));
  }
}

export function addonOf(module: Module): Addon {
  const calls = new Calls(module);
  const functions: [string, (...args: unknown[]) => Result][] = [];
  for (let binding = 0; module.exports.bindingName(binding) !== 0; binding++) {
    const name = module.textAt(module.exports.bindingName(binding)) as keyof Addon;
    functions.push([name, (...args) => calls.call(binding, name, args)]);
  }
  return Object.fromEntries(functions) as unknown as Addon;
}
