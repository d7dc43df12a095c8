import { type BltModel, requireModel, type Step } from '@entropy-moe/blt-model';
import { tf } from '@entropy-moe/tensor';
import type { RoutingTrace } from './analysis.js';

/** Collects a model's routes while it scores text: `bitsPerByte(model, text, { onBatch: (_, step) => recorder.add(step) })`. */
export class RoutingRecorder {
  readonly trace: RoutingTrace;

  constructor(private readonly model: BltModel) {
    requireModel(model, 'A RoutingRecorder');
    const { experts, topK } = model.config.moe;
    const layers = model.global.expertLayers.map(() => ({
      chosen: [],
      weights: [],
      bytes: new Array<number>(experts).fill(0),
    }));
    this.trace = { experts, topK, lengths: [], entropies: [], layers };
  }

  async add({ patches, routes }: Pick<Step, 'patches' | 'routes'>): Promise<void> {
    const { trace } = this;
    const { kept } = this.model.config.moe;
    patches.lengths.forEach((length, patch) => {
      trace.lengths.push(length);
      trace.entropies.push(patches.entropies[patch]);
    });
    for (const [n, { chosen, weights, logits }] of routes.entries()) {
      const layer = trace.layers[n];
      const expertAt = (slot: number): number => kept?.[n][slot] ?? slot;
      for (const slot of await chosen.data()) layer.chosen.push(expertAt(slot));
      for (const weight of await weights.data()) layer.weights.push(weight);
      // Summed on the backend, apart from the lists above, so that the byte-load identity compares two accounts.
      const load = tf.tidy(() => {
        const assigned = tf.oneHot(tf.reshape(chosen, [-1]), logits.shape[1] as number, 1, 0, 'float32'); // [P·K, E]
        const lengths = patches.lengths.flatMap((length) => new Array<number>(trace.topK).fill(length));
        return tf.matMul(tf.tensor2d(lengths, [1, lengths.length]), assigned);
      });
      for (const [slot, bytes] of (await load.data()).entries()) layer.bytes[expertAt(slot)] += bytes;
      load.dispose();
    }
  }
}
