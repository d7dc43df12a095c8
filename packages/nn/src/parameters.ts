import { Random, refuseUnknownOptions } from '@entropy-moe/core';
import {
  requireBackend,
  type StoredWeights,
  type Tensor,
  tf,
  type Variable,
  weightTensor,
} from '@entropy-moe/tensor/lean';
import { piecesOf } from './pieces.js';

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

/** The place of a parameter in a feed-forward block that is, or can become, a layer of experts. */
export interface Routed {
  layer: number;
  /** For `experts` and the built-in routers, the first axis is the expert. */
  part: 'dense' | 'experts' | 'router' | 'shared';
}

/** How a parameter starts, is trained and is stored. */
export interface ParameterOptions {
  /** Standard deviation of the start values; 1/sqrt(last axis) unless given. Norm weights start at 1. */
  std?: number;
  /** True if a step uses only some slices along the first axis: table rows, or stacked experts. */
  sparse?: boolean;
  /**
   * What updates it in a run that uses Muon. Unless given: `muon` for the roles `matrix` and `output`.
   * With `none` it has no gradient, and a rule of its own moves it.
   */
  optimizer?: 'adamw' | 'muon' | 'none';
  /** True if rounding it would move patch boundaries or routes, so that an export leaves it as it is. */
  exact?: boolean;
  routed?: Routed;
  /** For experts: the full name of the dense matrix that they are cut from. */
  upcycledFrom?: string;
  /**
   * For stacked experts: how many neighbours share out the hidden units of one dense matrix. The slices of an `output`
   * matrix are scaled up by as much, since they are mixed evenly.
   */
  slices?: number;
}

/** Factors on the standard deviation of the start values, by role. */
export type InitScales = Partial<Record<ParameterRole, number>>;

const UNSCALED: Required<InitScales> = { matrix: 1, output: 1, head: 1, embedding: 1, hash: 1, norm: 1, router: 1 };

const asFloats = (values: Float32Array): Float32Array =>
  values instanceof Float32Array ? values : Float32Array.from(values);

/** A named weight. Declaring one allocates nothing, so a model of any size can be counted and checked first. */
export class Parameter {
  readonly size: number;
  readonly sparse: boolean;
  readonly optimizer: 'adamw' | 'muon' | 'none';
  readonly exact: boolean;
  readonly routed?: Routed;
  readonly upcycledFrom?: string;
  readonly slices: number;
  /** Set instead of values for a table that stays on disk: returns the given rows, one after another, perhaps in `spare`. */
  readRows?: (rows: Int32Array, spare?: Float32Array) => Float32Array;
  /** @internal Beside `readRows`, for experts on disk: reads slices in their stored form, or begins to bring them nearer. */
  stack?: { read(slices: Int32Array): StoredWeights; prefetch(slices: Int32Array): void };
  /** Set during a step in which only some rows of a table are at hand: those, and the place among them of any row. */
  atHand?: { rows: Tensor; placeOf(row: number): number };
  /** Whether its values came as bfloat16. An optimiser does not reset it, so it is for weights that are not trained. */
  cameAsBfloat16 = false;
  private variable?: Variable;

  constructor(
    readonly name: string,
    readonly shape: number[],
    readonly role: ParameterRole,
    private readonly options: ParameterOptions = {},
  ) {
    refuseUnknownOptions(options, ['std', 'sparse', 'optimizer', 'exact', 'routed', 'upcycledFrom', 'slices'], name);
    this.size = tf.util.sizeFromShape(shape);
    this.sparse = options.sparse ?? false;
    this.optimizer = options.optimizer ?? (role === 'matrix' || role === 'output' ? 'muon' : 'adamw');
    this.exact = options.exact ?? role === 'router';
    this.routed = options.routed;
    this.upcycledFrom = options.upcycledFrom;
    this.slices = options.slices ?? 1;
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
  assign(values: Float32Array | StoredWeights): void {
    requireBackend();
    const stored = 'dtype' in values ? values : ({ dtype: 'float32', values: asFloats(values) } as const);
    const tensor = weightTensor(stored, this.shape);
    if (this.variable) this.variable.assign(tensor);
    else this.variable = tf.variable(tensor);
    tensor.dispose();
    this.readRows = this.stack = undefined;
    this.cameAsBfloat16 = stored.dtype === 'bfloat16';
  }

  /** Takes over the values of a parameter of the same shape, in whatever form and place it has them. */
  takeOver(other: Parameter): void {
    this.dispose();
    const { variable, readRows, stack, cameAsBfloat16 } = other;
    Object.assign(this, { variable, readRows, stack, cameAsBfloat16 });
    other.variable = undefined;
  }

  /** The values in order, each piece good until the next is asked for. */
  pieces(): AsyncGenerator<Float32Array> {
    return piecesOf(this);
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
    private readonly defaults: ParameterOptions = {},
  ) {}

  /** The same collection, seen from under `name`. What is declared there gets the options in `defaults`. */
  scope(name: string, defaults?: ParameterOptions): Parameters {
    return new Parameters(`${this.prefix}${name}.`, this.all, { ...this.defaults, ...defaults });
  }

  /** The full name that `declare` gives to `name`. */
  nameOf(name: string): string {
    return `${this.prefix}${name}.weight`;
  }

  /** Adds the parameter `<scope>.<name>.weight`. */
  declare(name: string, shape: number[], role: ParameterRole, options?: ParameterOptions): Parameter {
    const parameter = new Parameter(this.nameOf(name), shape, role, { ...this.defaults, ...options });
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
