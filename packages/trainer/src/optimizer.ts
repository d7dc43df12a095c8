import { Parameter } from '@entropy-moe/nn';
import { type AdamWSlot, adamW, type Tensor } from '@entropy-moe/tensor';
import type { TrainingConfig } from './config.js';
import { muonUpdate, suitsMuon } from './muon.js';

function momentOf(kind: string, { name, shape, role, size }: Parameter): Parameter {
  const moment = new Parameter(`optimizer.${kind}.${name}`, shape, role);
  moment.assign(new Float32Array(size));
  return moment;
}

/** Clipped AdamW with rates and decay by role, and Muon on the hidden matrices if the config asks for it. */
export class Optimizer {
  readonly means: Parameter[];
  readonly variances: Parameter[];

  constructor(
    private readonly parameters: Parameter[],
    private readonly config: TrainingConfig,
  ) {
    this.means = parameters.map((parameter) => momentOf('mean', parameter));
    this.variances = parameters.map((parameter) => momentOf('variance', parameter));
  }

  /**
   * Takes one gradient per parameter, which the caller disposes, at `share` of the full rates. Returns the gradient
   * norm before clipping; if that is not finite, nothing has changed.
   */
  async update(gradients: Tensor[], step: number, share: number): Promise<number> {
    const { optimizer, rate, muonRate, rateFactors, weightDecay, weightDecayFactors } = this.config;
    const { beta1, beta2, epsilon, clipNorm } = this.config;
    const forMuon: AdamWSlot[] = [];
    const slots = this.parameters.map(({ value, role, sparse }, i): AdamWSlot => {
      const slot = {
        value,
        gradient: gradients[i],
        mean: this.means[i].value,
        variance: this.variances[i].value,
        learningRate: rate * share * rateFactors[role],
        weightDecay: weightDecay * weightDecayFactors[role],
        sparse,
      };
      if (optimizer !== 'muon' || !suitsMuon(this.parameters[i])) return slot;
      forMuon.push({ ...slot, learningRate: muonRate * share * rateFactors[role] });
      // At rate 0, the fused pass still counts this gradient in the norm and keeps the momentum for Muon.
      return { ...slot, learningRate: 0 };
    });
    const normTensor = adamW(slots, { step, beta1, beta2, epsilon, clipNorm });
    const [norm] = await normTensor.data();
    normTensor.dispose();
    const clipScale = clipNorm > 0 ? Math.min(1, clipNorm / (norm + 1e-6)) : 1;
    if (Number.isFinite(norm)) muonUpdate(forMuon, beta1, clipScale);
    return norm;
  }

  dispose(): void {
    for (const moment of [...this.means, ...this.variances]) moment.dispose();
  }
}
