// Apart from the rest, so that the public types need no WebGPU declarations.
/** The options of `useWebGpu`. */
export interface WebGpuOptions {
  /** Whether an adapter that runs on the CPU, such as SwiftShader, will do. True by default. */
  allowSoftware?: boolean;
}
