import { engine, type Tensor } from '@tensorflow/tfjs-core';
import type { HostArray, Replay } from './kernels/contracts.js';
import { activeKernels } from './kernels/dispatch.js';
import { currentPrecision } from './precision.js';

/** Takes the cost of JavaScript out of small computations that run often, on a backend that can record its ops. */
export class Replays {
  /** Null where a recording has failed. */
  private readonly known = new Map<string, Replay | null>();

  /**
   * Returns `compute(inputs)`, or replays what an earlier call with this key did. The caller disposes the outputs.
   * Without a key, nothing is recorded.
   *
   * Under one key, `compute` must always run the same ops with the same numeric attributes, on matrices. Only the
   * values of `inputs` and of `arrays` (every host array that it hands to an op, each of a fixed length) may differ, and the rows of an input
   * that is not sliced or reshaped. Any other tensor that it reads must be a variable. No gradient is recorded.
   */
  run(
    key: string | undefined,
    inputs: Tensor[],
    arrays: HostArray[],
    compute: (inputs: Tensor[]) => Tensor[],
  ): Tensor[] {
    const { record } = activeKernels();
    const known = key === undefined || currentPrecision() !== 'float32' ? null : this.known.get(key);
    if (!record || key === undefined || known === null) return engine().tidy(() => compute(inputs));
    const replayed = known?.(inputs, arrays);
    if (replayed) return replayed;
    const { outputs, replay = null } = record(inputs, arrays, compute);
    this.known.set(key, replay);
    return outputs;
  }
}
