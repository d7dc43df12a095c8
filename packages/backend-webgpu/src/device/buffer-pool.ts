const SMALLEST = 256;
/** Idle buffers are dropped once the pool holds this many times the most that was ever in use. */
const HEADROOM = 1.5;

/** Rounds up to one of four sizes per doubling, which wastes a fifth of a buffer at most. */
function sizeClass(bytes: number): number {
  const step = Math.max(SMALLEST, 2 ** (Math.floor(Math.log2(bytes)) - 2));
  return Math.max(1, Math.ceil(bytes / step)) * step;
}

/**
 * Stands in for the buffer manager of TensorFlow.js, which reuses a buffer only for exactly the same size and never
 * frees one. Patch counts change every step, so that would grow without end.
 */
export class BufferPool {
  numBytesUsed = 0;
  numBytesAllocated = 0;
  private peakBytesUsed = 0;
  private readonly idleByKind = new Map<string, GPUBuffer[]>();
  /** Every idle buffer, longest idle first. */
  private readonly idle = new Set<GPUBuffer>();
  /** Released since the last submission: commands that are still being recorded may refer to them. */
  private readonly recent = new Set<GPUBuffer>();

  constructor(
    private readonly device: GPUDevice,
    private readonly maxBytes: number,
  ) {}

  /** A buffer of at least `bytes`, with whatever its last user left in it. */
  acquireBuffer(bytes: number, usage: number): GPUBuffer {
    const size = Math.min(sizeClass(bytes), this.maxBytes);
    const buffer = this.takeIdle(size, usage) ?? this.create(size, usage);
    this.numBytesUsed += buffer.size;
    this.peakBytesUsed = Math.max(this.peakBytesUsed, this.numBytesUsed);
    return buffer;
  }

  releaseBuffer(buffer: GPUBuffer): void {
    this.numBytesUsed -= buffer.size;
    this.shelf(buffer.size, buffer.usage).push(buffer);
    this.idle.add(buffer);
    this.recent.add(buffer);
  }

  mayBeRecorded(buffer: GPUBuffer): boolean {
    return this.recent.has(buffer);
  }

  /** Call when all recorded commands have been submitted: only then may a buffer be destroyed. */
  submitted(): void {
    this.recent.clear();
    for (const buffer of this.idle) {
      if (this.numBytesAllocated <= HEADROOM * this.peakBytesUsed) break;
      this.shelf(buffer.size, buffer.usage).shift();
      this.idle.delete(buffer);
      this.numBytesAllocated -= buffer.size;
      buffer.destroy();
    }
  }

  /** Destroying the device frees all its buffers. */
  dispose(): void {
    this.device.destroy();
  }

  private shelf(size: number, usage: number): GPUBuffer[] {
    const kind = `${size} ${usage}`;
    const buffers = this.idleByKind.get(kind) ?? [];
    this.idleByKind.set(kind, buffers);
    return buffers;
  }

  private takeIdle(size: number, usage: number): GPUBuffer | undefined {
    for (let larger = size; larger <= 1.5 * size; larger = sizeClass(larger + 1)) {
      const buffer = this.shelf(larger, usage).pop();
      if (buffer) {
        this.idle.delete(buffer);
        return buffer;
      }
    }
    return undefined;
  }

  private create(size: number, usage: number): GPUBuffer {
    this.numBytesAllocated += size;
    return this.device.createBuffer({ size, usage });
  }
}
