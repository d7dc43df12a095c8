import { Parameter } from '@entropy-moe/nn';
import { type AdamWSlot, adamW, type MuonSlot, muon, type Tensor, type Variable } from '@entropy-moe/tensor';
import type { TrainingConfig } from '../settings/config.js';

export const momentName = (kind: 'mean' | 'variance', { name }: Parameter): string => `optimizer.${kind}.${name}`;

function momentOf(kind: 'mean' | 'variance', parameter: Parameter): Parameter {
  const moment = new Parameter(momentName(kind, parameter), parameter.shape, parameter.role);
  moment.assign(new Float32Array(parameter.size));
  return moment;
}

export const takesMuon = ({ optimizer, routed }: Parameter, config: TrainingConfig): boolean =>
  config.optimizer === 'muon' && optimizer === 'muon' && (!routed || Boolean(config.muonFeedForward));

/**
 * A slice of an output matrix is this multiple of the dense one's part. Multiplying both its gradient and its step by
 * as much updates that part as the dense model would, clipping included.
 */
export const sliceScale = ({ role, slices }: Parameter, config: TrainingConfig): number =>
  config.matchDenseRate && role === 'output' ? slices : 1;

/** What Muon needs to see a group of slices as their dense matrix. */
function joinOf({ role, shape, slices }: Parameter, config: TrainingConfig): MuonSlot['join'] {
  if (!config.matchDenseRate || slices === 1 || shape[0] % slices !== 0) return undefined;
  return { count: slices, along: role === 'output' ? 'columns' : 'rows' };
}

/** Which of a stack's experts Muon moves in this step, unless it moves all. */
function turnOf(
  { routed, shape, slices }: Parameter,
  { expertTurns = 1 }: TrainingConfig,
  step: number,
): MuonSlot['turn'] {
  const of = routed?.part === 'experts' ? Math.min(expertTurns, Math.floor(shape[0] / slices)) : 1;
  return of > 1 ? { number: step % of, of } : undefined;
}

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
    [...states, ...(rows ? [rows] : [])].forEach(({ parameter, value, mean, variance }, i) => {
      const { role, sparse } = parameter;
      const join = joinOf(parameter, this.config);
      // On its own, a slice gets a step from Muon that is already longer by the root.
      const boost = sliceScale(parameter, this.config) ** (variance || join ? 1 : 0.5);
      const slot = {
        value,
        gradient: gradients[i],
        mean,
        learningRate: (variance ? rate : muonRate) * share * rateFactors[role] * boost,
        weightDecay: (weightDecay * weightDecayFactors[role]) / boost,
        sparse,
      };
      const turn = turnOf(parameter, this.config, step);
      if (variance) forAdamW.push({ ...slot, variance });
      else forMuon.push({ ...slot, learningRate: slot.learningRate * (turn?.of ?? 1), join, turn });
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
