import { Parameter } from '@entropy-moe/nn';
import { type AdamWSlot, adamW, type MuonSlot, muon, type Tensor, type Variable } from '@entropy-moe/tensor';
import type { TrainingConfig } from './config.js';

export const momentName = (kind: 'mean' | 'variance', { name }: Parameter): string => `optimizer.${kind}.${name}`;

function momentOf(kind: 'mean' | 'variance', parameter: Parameter): Parameter {
  const moment = new Parameter(momentName(kind, parameter), parameter.shape, parameter.role);
  moment.assign(new Float32Array(parameter.size));
  return moment;
}

export const takesMuon = ({ optimizer, routed }: Parameter, config: TrainingConfig): boolean =>
  config.optimizer === 'muon' && optimizer === 'muon' && (!routed || Boolean(config.muonFeedForward));

/** For an optimiser that has only a share of a model. */
export interface Beyond {
  /** Some rows of a table, with their moments. Their gradient is the last. */
  rows?: { parameter: Parameter } & Record<'value' | 'mean' | 'variance', Variable>;
  /** A scalar: the norm of the gradients that others apply. */
  elsewhere?: Tensor;
}

/** Clipped AdamW with rates and decay by role, and Muon on the hidden matrices if the config asks for it. */
export class Optimizer {
  /** A parameter that Muon updates has no variance. */
  private readonly states: { parameter: Parameter; mean: Parameter; variance?: Parameter }[];

  constructor(
    parameters: Parameter[],
    private readonly config: TrainingConfig,
  ) {
    this.states = parameters.map((parameter) => ({
      parameter,
      mean: momentOf('mean', parameter),
      variance: takesMuon(parameter, config) ? undefined : momentOf('variance', parameter),
    }));
  }

  get moments(): Parameter[] {
    return [...this.states.map(({ mean }) => mean), ...this.states.flatMap(({ variance }) => variance ?? [])];
  }

  /**
   * Takes one gradient per parameter, which the caller disposes, at `share` of the full rates. Returns the gradient
   * norm before clipping; if that is not finite, nothing has changed.
   */
  async update(gradients: Tensor[], step: number, share: number, beyond: Beyond = {}): Promise<number> {
    const { rate, muonRate, rateFactors, weightDecay, weightDecayFactors } = this.config;
    const { beta1, beta2, epsilon, clipNorm, precision } = this.config;
    const forAdamW: AdamWSlot[] = [];
    const forMuon: MuonSlot[] = [];
    const { rows, elsewhere } = beyond;
    const states = this.states.map(({ parameter, mean, variance }) => ({
      parameter,
      value: parameter.value,
      mean: mean.value,
      variance: variance?.value,
    }));
    [...states, ...(rows ? [rows] : [])].forEach(({ parameter: { role, sparse, gain }, value, mean, variance }, i) => {
      // Mixing divides each slice's step by the gain. Muon already gives a slice a step that is longer by its root.
      const boost = this.config.matchDenseRate ? gain ** (variance ? 1 : 0.5) : 1;
      const slot = {
        value,
        gradient: gradients[i],
        mean,
        learningRate: (variance ? rate : muonRate) * share * rateFactors[role] * boost,
        weightDecay: (weightDecay * weightDecayFactors[role]) / boost,
        sparse,
      };
      if (variance) forAdamW.push({ ...slot, variance });
      else forMuon.push(slot);
    });
    const others = [...forMuon, ...(elsewhere ? [{ gradient: elsewhere, sparse: false }] : [])];
    const normTensor = adamW(forAdamW, { step, beta1, beta2, epsilon, clipNorm, others });
    const [norm] = await normTensor.data();
    normTensor.dispose();
    const gradientScale = clipNorm > 0 ? Math.min(1, clipNorm / (norm + 1e-6)) : 1;
    if (Number.isFinite(norm)) muon(forMuon, { momentum: beta1, gradientScale, precision });
    return norm;
  }

  dispose(): void {
    for (const moment of this.moments) moment.dispose();
  }
}
