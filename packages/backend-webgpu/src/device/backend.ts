import { messageOf } from '@entropy-moe/core';
import { type Tensor, tf } from '@entropy-moe/tensor';
import { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu';
import { BufferPool } from './buffer-pool.js';
import { deviceLost, outOfMemory, tooLarge, tooManyGroups } from './failures.js';

export type HostArray = Int32Array | Float32Array;
export type OnDevice = Pick<Tensor, 'dataId'>;

/** Work that is held back, so that more can join it in one dispatch. It runs before one of its results is needed. */
export interface Postponed {
  results: Set<object>;
  run(): void;
}

/** WGSL with its bindings: `reads` read-only buffers, then `writes` writable ones, then one uniform. */
export interface Program {
  name: string;
  code: string;
  reads: number;
  writes: number;
}

/** Private fields of the base class, which our dispatches share with its own. Its version is pinned. */
interface Recording {
  commandEncoder: GPUCommandEncoder | null;
  computePassEncoder: GPUComputePassEncoder | null;
}

/** Dispatches per submission, and the bytes of uniforms that each may have. */
const BATCH = 64;
const UNIFORM_BYTES = 256;
/** Index arrays kept on the device. Layers share them, and a step has fewer than this. */
const HOST_ARRAYS = 48;
/** Firefox answers a read only on a timer of 100 ms, or when work is submitted. So a waiting read submits nothing often. */
const NUDGE_MS = 2;

/** The TensorFlow.js backend, with flat memory use, clear failures and a way to run shaders with several outputs. */
export class GpuBackend extends WebGPUBackend {
  readonly limits: { bufferBytes: number; groupsPerAxis: number };
  /** Once set, the device's results cannot be trusted, and all further work throws it. */
  failure?: Error;
  postponed?: Postponed;
  private readonly pool: BufferPool;
  private readonly pipelines = new Map<Program, { pipeline: GPUComputePipeline; layout: GPUBindGroupLayout }>();
  /** Least recently used first. */
  private readonly hostCopies = new Map<HostArray, GPUBuffer>();
  private readonly uniforms = new Int32Array((BATCH * UNIFORM_BYTES) / 4);
  private readonly uniformBuffer: GPUBuffer;
  private dispatches = 0;
  private overwrites = 0;

  constructor(device: GPUDevice, info: GPUAdapterInfo) {
    super(device, info);
    const { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension } = device.limits;
    // Shaders index with 32-bit signed integers.
    const bufferBytes = Math.min(maxBufferSize, maxStorageBufferBindingSize, 2 ** 32);
    this.limits = { bufferBytes: bufferBytes - (bufferBytes % 4), groupsPerAxis: maxComputeWorkgroupsPerDimension };
    this.pool = new BufferPool(device, this.limits.bufferBytes);
    this.bufferManager = this.pool as unknown as WebGPUBackend['bufferManager'];
    this.uniformBuffer = device.createBuffer({
      size: this.uniforms.byteLength,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
    device.lost.then(({ message, reason }) => {
      this.failure = deviceLost(message || reason);
    });
    this.watchErrors();
  }

  override write(values: tf.BackendValues, shape: number[], dtype: tf.DataType): object {
    this.checkSize(shape);
    return super.write(values, shape, dtype);
  }

  override uploadToGPU(dataId: object): void {
    if (this.failure) throw this.failure;
    this.catchUp(dataId);
    const data = this.tensorMap.get(dataId);
    if (data.resource) return;
    const values = data.values as HostArray | Uint8Array | null;
    data.resource = values
      ? this.upload(data.dtype === 'bool' ? Int32Array.from(values) : (values as HostArray))
      : this.storage(data.shape);
    this.forgetValues(dataId);
  }

  override async read(dataId: object): Promise<tf.BackendValues> {
    this.catchUp(dataId);
    const data = this.tensorMap.get(dataId);
    if (data.values || !data.resource) return super.read(dataId);
    const { overwrites } = this;
    const bytes = await this.download(data.resource as GPUBuffer, 4 * tf.util.sizeFromShape(data.shape));
    const values = tf.util.convertBackendValuesAndArrayBuffer(bytes, data.dtype);
    if (overwrites === this.overwrites) data.values = values;
    return values;
  }

  override readSync(dataId: object): tf.BackendValues {
    if (!this.tensorMap.get(dataId).values) {
      throw new Error(
        'A WebGPU tensor cannot be read synchronously. Call `await tensor.data()`, also before using it on another backend.',
      );
    }
    return super.readSync(dataId);
  }

  override disposeData(dataId: object, force = false): boolean {
    if (!this.failure && this.postponed?.results.has(dataId) && (force || this.refCount(dataId) <= 1))
      this.catchUp(dataId);
    return super.disposeData(dataId, force);
  }

  override submitQueue(): void {
    this.ensureCommandEncoderReady();
    this.endComputePassEncoder();
    if (this.dispatches > 0) {
      this.queue.writeBuffer(this.uniformBuffer, 0, this.uniforms.buffer, 0, this.dispatches * UNIFORM_BYTES);
    }
    this.dispatches = 0;
    super.submitQueue();
    this.pool.submitted();
  }

  /** Call before a shader changes a tensor in place, so that no stale copy is read from the host. */
  willOverwrite({ dataId }: Tensor): void {
    this.uploadToGPU(dataId);
    this.forgetValues(dataId);
    this.overwrites++;
  }

  /** Records `groups` workgroups of a program. A shader finds its group's number from all three axes. */
  dispatch(program: Program, groups: number, bindings: (OnDevice | HostArray)[], uniforms: Int32Array): void {
    if (groups === 0) return;
    const most = this.limits.groupsPerAxis;
    const z = Math.ceil(groups / most ** 2);
    const y = Math.ceil(groups / z / most);
    if (z > most) throw tooManyGroups(program.name, groups);
    // An upload may submit the batch, so buffers come before the uniform slot.
    const resources: GPUBufferBinding[] = bindings.map((binding) => ({ buffer: this.bufferOf(binding) }));
    const offset = this.dispatches++ * UNIFORM_BYTES;
    this.uniforms.set(uniforms, offset / 4);
    resources.push({ buffer: this.uniformBuffer, offset, size: UNIFORM_BYTES });
    const { pipeline, layout } = this.pipelineOf(program);
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const recording = this as unknown as Recording;
    recording.computePassEncoder ??= this.encoder().beginComputePass();
    recording.computePassEncoder.setPipeline(pipeline);
    recording.computePassEncoder.setBindGroup(0, this.device.createBindGroup({ layout, entries }));
    recording.computePassEncoder.dispatchWorkgroups(Math.ceil(groups / z / y), y, z);
    if (this.dispatches === BATCH) this.submitQueue();
  }

  /** Runs the postponed work if this is one of its results. */
  catchUp(dataId: object): void {
    const { postponed } = this;
    if (!postponed?.results.has(dataId)) return;
    this.postponed = undefined;
    postponed.run();
  }

  private encoder(): GPUCommandEncoder {
    this.ensureCommandEncoderReady();
    return (this as unknown as Recording).commandEncoder as GPUCommandEncoder;
  }

  private pipelineOf(program: Program): { pipeline: GPUComputePipeline; layout: GPUBindGroupLayout } {
    const known = this.pipelines.get(program);
    if (known) return known;
    const { name, code, reads, writes } = program;
    const types = [...Array(reads).fill('read-only-storage'), ...Array(writes).fill('storage'), 'uniform'];
    const layout = this.device.createBindGroupLayout({
      entries: types.map((type, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, buffer: { type } })),
    });
    const pipeline = this.device.createComputePipeline({
      label: name,
      layout: this.device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: this.device.createShaderModule({ label: name, code }), entryPoint: 'main' },
    });
    this.pipelines.set(program, { pipeline, layout });
    return { pipeline, layout };
  }

  private bufferOf(binding: OnDevice | HostArray): GPUBuffer {
    if ('dataId' in binding) {
      this.uploadToGPU(binding.dataId);
      return this.tensorMap.get(binding.dataId).resource as GPUBuffer;
    }
    const buffer = this.hostCopies.get(binding) ?? this.upload(binding);
    this.hostCopies.delete(binding);
    this.hostCopies.set(binding, buffer);
    if (this.hostCopies.size > HOST_ARRAYS) {
      const [[oldest, copy]] = this.hostCopies;
      this.hostCopies.delete(oldest);
      this.pool.releaseBuffer(copy);
    }
    return buffer;
  }

  private checkSize(shape: number[]): number {
    const bytes = 4 * tf.util.sizeFromShape(shape);
    if (bytes > this.limits.bufferBytes) throw tooLarge(shape, bytes, this.limits.bufferBytes);
    return bytes;
  }

  private storage(shape: number[]): GPUBuffer {
    const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    return this.pool.acquireBuffer(this.checkSize(shape), STORAGE | COPY_SRC | COPY_DST);
  }

  private forgetValues(dataId: object): void {
    Object.assign(this.tensorMap.get(dataId), { values: null });
  }

  private upload(values: HostArray): GPUBuffer {
    const buffer = this.storage([values.length]);
    // The write would overtake recorded commands that still need the buffer's old contents.
    if (this.pool.mayBeRecorded(buffer)) this.submitQueue();
    if (values.length > 0) this.queue.writeBuffer(buffer, 0, values.buffer, values.byteOffset, values.byteLength);
    return buffer;
  }

  private async download(buffer: GPUBuffer, bytes: number): Promise<ArrayBuffer> {
    if (this.failure) throw this.failure;
    const staging = this.pool.acquireBuffer(bytes, GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ);
    this.endComputePassEncoder();
    this.encoder().copyBufferToBuffer(buffer, 0, staging, 0, bytes);
    this.submitQueue();
    const nudging = setInterval(() => this.queue.submit([]), NUDGE_MS);
    const [mapped] = await Promise.allSettled([staging.mapAsync(GPUMapMode.READ, 0, bytes), this.collectErrors()]);
    clearInterval(nudging);
    if (mapped.status === 'rejected') this.failure ??= deviceLost(messageOf(mapped.reason));
    if (this.failure) throw this.failure;
    const values = staging.getMappedRange(0, bytes).slice(0);
    staging.unmap();
    this.pool.releaseBuffer(staging);
    return values;
  }

  private watchErrors(): void {
    this.device.pushErrorScope('validation');
    this.device.pushErrorScope('internal');
    this.device.pushErrorScope('out-of-memory');
  }

  /** WebGPU skips a faulty command and carries on. Every read checks for that, so no wrong number gets out. */
  private async collectErrors(): Promise<void> {
    const scopes = [0, 1, 2].map(() => this.device.popErrorScope());
    this.watchErrors();
    const [memory, internal, validation] = await Promise.all(scopes);
    const other = internal ?? validation;
    if (memory) this.failure ??= outOfMemory(this.pool.numBytesAllocated);
    else if (other) this.failure ??= new Error(`WebGPU refused a command: ${other.message}`);
  }
}
