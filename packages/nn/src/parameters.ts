import { Random, refuseUnknownOptions } from '@entropy-moe/core';
import { requireBackend, tf, type Variable } from '@entropy-moe/tensor';

/** What a parameter is for. It sets the start values, and lets an optimiser treat kinds differently. */
export type ParameterRole =
  | 'matrix'
  /** A matrix whose product is added to the residual stream. */
  | 'output'
  | 'head'
  | 'embedding'
  | 'hash'
  | 'norm'
  | 'router';

export interface ParameterOptions {
  /** Standard deviation of the start values; 1/sqrt(last axis) unless given. Norm weights start at 1. */
  std?: number;
  /** True if a step uses only some slices along the first axis: table rows, or stacked experts. */
  sparse?: boolean;
}

/** Factors on the standard deviation of the start values, by role. */
export type InitScales = Partial<Record<ParameterRole, number>>;

const UNSCALED: Required<InitScales> = { matrix: 1, output: 1, head: 1, embedding: 1, hash: 1, norm: 1, router: 1 };

/** A named weight. Declaring one allocates nothing, so a model of any size can be counted and checked first. */
export class Parameter {
  readonly size: number;
  readonly sparse: boolean;
  /** Set instead of values for a table that stays on disk: returns the given rows, one after another. */
  readRows?: (rows: Int32Array) => Float32Array;
  private variable?: Variable;

  constructor(
    readonly name: string,
    readonly shape: number[],
    readonly role: ParameterRole,
    private readonly options: ParameterOptions = {},
  ) {
    refuseUnknownOptions(options, ['std', 'sparse'], name);
    this.size = tf.util.sizeFromShape(shape);
    this.sparse = options.sparse ?? false;
  }

  get allocated(): boolean {
    return this.variable !== undefined;
  }

  /** The float32 values on the backend. The parameter owns them. */
  get value(): Variable {
    if (!this.variable) throw new Error(`${this.name} has no values in memory: initialise or load it first`);
    return this.variable;
  }

  /** Takes over `values`; the caller must not change them afterwards. */
  assign(values: Float32Array): void {
    requireBackend();
    const tensor = tf.tensor(values, this.shape, 'float32');
    if (this.variable) this.variable.assign(tensor);
    else this.variable = tf.variable(tensor);
    tensor.dispose();
    this.readRows = undefined;
  }

  /** A copy of the values. */
  async read(): Promise<Float32Array> {
    if (this.readRows) return this.readRows(Int32Array.from({ length: this.shape[0] }, (_, row) => row));
    return ((await this.value.data()) as Float32Array).slice();
  }

  /** Start values. They depend on the seed and the name alone, so models that share a name share its start. */
  initialValues(seed: number, scales: InitScales = {}): Float32Array {
    refuseUnknownOptions(scales, Object.keys(UNSCALED), 'Scales of the start values');
    if (this.role === 'norm') return new Float32Array(this.size).fill(1);
    const std = (this.options.std ?? this.shape[this.shape.length - 1] ** -0.5) * (scales[this.role] ?? 1);
    return std === 0 ? new Float32Array(this.size) : new Random(seed, this.name).truncatedNormals(this.size, std);
  }

  dispose(): void {
    this.variable?.dispose();
    this.variable = undefined;
  }
}

/** The parameters of a model, or of the part of it under one name. */
export class Parameters {
  constructor(
    private readonly prefix = '',
    private readonly all = new Map<string, Parameter>(),
  ) {}

  /** The same collection, seen from under `name`. */
  scope(name: string): Parameters {
    return new Parameters(`${this.prefix}${name}.`, this.all);
  }

  /** Adds the parameter `<scope>.<name>.weight`. */
  declare(name: string, shape: number[], role: ParameterRole, options?: ParameterOptions): Parameter {
    const parameter = new Parameter(`${this.prefix}${name}.weight`, shape, role, options);
    if (this.all.has(parameter.name)) throw new Error(`${parameter.name} is declared twice`);
    this.all.set(parameter.name, parameter);
    return parameter;
  }

  /** The parameter with this full name. */
  find(name: string): Parameter | undefined {
    return this.all.get(name);
  }

  /** Those in this scope, in the order of declaration. */
  list(): Parameter[] {
    return [...this.all.values()].filter(({ name }) => name.startsWith(this.prefix));
  }

  initialize(seed: number, scales?: InitScales): void {
    for (const parameter of this.list()) parameter.assign(parameter.initialValues(seed, scales));
  }

  dispose(): void {
    for (const parameter of this.list()) parameter.dispose();
  }
}
