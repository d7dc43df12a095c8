import { type Tensor, tf } from '@entropy-moe/tensor';
import type { GpuBackend, HostArray, OnDevice, Program } from './backend.js';

/** Threads in every workgroup. */
export const LANES = 64;

export type Fields = Record<string, 'f32' | 'i32'>;

export interface Source<Reads extends Fields, Writes extends Fields, Params extends Fields> {
  name: string;
  /** Arrays. Together at most eight, the least that a device may offer. */
  reads: Reads;
  writes: Writes;
  /** Uniforms, seen as `p.name`. Sizes go here, so that one compiled shader serves every shape. */
  params: Params;
  /** WGSL functions and workgroup variables. */
  helpers?: string;
  body: string;
}

/** An array that a shader will not read may be undefined. */
export type Values<Reads, Writes, Params> = Record<keyof Reads, OnDevice | HostArray | undefined> &
  Record<keyof Writes, OnDevice> &
  Record<keyof Params, number>;

/** Runs a shader for the items 0 to `count - 1`. */
export type Shader<Reads, Writes, Params> = (count: number, values: Values<Reads, Writes, Params>) => void;

const UNUSED = new Int32Array(1);

export const activeBackend = (): GpuBackend => tf.backend() as GpuBackend;

/** A tensor for a shader to fill. Its contents are arbitrary until then. */
export function empty(shape: number[], dtype: 'float32' | 'int32' = 'float32'): Tensor {
  return tf.engine().makeTensorFromTensorInfo(activeBackend().makeTensorInfo(shape, dtype));
}

export const widthOf = (matrix: Tensor): number => matrix.shape[matrix.shape.length - 1];

function define<Reads extends Fields, Writes extends Fields, Params extends Fields>(
  { name, reads, writes, params, helpers = '', body }: Source<Reads, Writes, Params>,
  itemsPerGroup: number,
): Shader<Reads, Writes, Params> {
  const arrays = Object.entries({ ...reads, ...writes });
  const scalars = Object.entries(params);
  const declarations = arrays.map(
    ([key, type], binding) =>
      `@group(0) @binding(${binding}) var<storage, ${key in reads ? 'read' : 'read_write'}> ${key}: array<${type}>;`,
  );
  const code = `
    const LANES = ${LANES};
    const LOWEST = -3.0e38;
    struct Params { count: i32, ${scalars.map(([key, type]) => `${key}: ${type}`).join(', ')} }
    ${declarations.join('\n')}
    @group(0) @binding(${arrays.length}) var<uniform> p: Params;
    ${helpers}
    @compute @workgroup_size(LANES)
    fn main(
      @builtin(workgroup_id) id: vec3u,
      @builtin(num_workgroups) grid: vec3u,
      @builtin(local_invocation_index) thread: u32,
    ) {
      let lane = i32(thread);
      let i = i32((id.z * grid.y + id.y) * grid.x + id.x)${itemsPerGroup === 1 ? '' : ' * LANES + lane'};
      if (i >= p.count) { return; }
      ${body}
    }`;
  const program: Program = { name, code, reads: Object.keys(reads).length, writes: Object.keys(writes).length };
  const ints = new Int32Array(1 + scalars.length);
  const floats = new Float32Array(ints.buffer);
  return (count, values) => {
    ints[0] = count;
    scalars.forEach(([key, type], i) => {
      (type === 'f32' ? floats : ints)[i + 1] = values[key];
    });
    const bindings = arrays.map(([key]) => values[key] ?? UNUSED);
    activeBackend().dispatch(program, Math.ceil(count / itemsPerGroup), bindings, ints);
  };
}

/** A shader whose body runs once for each item `i`. */
export function perThread<Reads extends Fields, Writes extends Fields, Params extends Fields>(
  source: Source<Reads, Writes, Params>,
): Shader<Reads, Writes, Params> {
  return define(source, LANES);
}

/** A shader that gives each item `i` a whole workgroup, whose threads are told apart by `lane`. */
export function perGroup<Reads extends Fields, Writes extends Fields, Params extends Fields>(
  source: Source<Reads, Writes, Params>,
): Shader<Reads, Writes, Params> {
  return define(source, 1);
}

/** Makes each variant of a shader when it is first needed. */
export function variants<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const known = new Map<Key, Made>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Made;
  };
}

const reduction = (name: string, combine: string): string => `
  fn ${name}(lane: i32, value: f32) -> f32 {
    byLane[lane] = value;
    workgroupBarrier();
    if (lane < 8) {
      var a = value;
      for (var j = lane + 8; j < LANES; j += 8) { let b = byLane[j]; a = ${combine}; }
      byEighth[lane] = a;
    }
    workgroupBarrier();
    var a = byEighth[0];
    for (var j = 1; j < 8; j++) { let b = byEighth[j]; a = ${combine}; }
    return a;
  }`;

/** `groupSum` and `groupMax` hand every lane the result over all lanes, combined in a fixed order. */
export const REDUCTIONS = `
  var<workgroup> byLane: array<f32, LANES>;
  var<workgroup> byEighth: array<f32, 8>;
  ${reduction('groupSum', 'a + b')}
  ${reduction('groupMax', 'max(a, b)')}`;
