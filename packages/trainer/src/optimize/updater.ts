import type { Parameter } from '@entropy-moe/nn';
import { type Tensor, tf } from '@entropy-moe/tensor';
import type { TrainingConfig } from '../settings/config.js';
import { GradientExchange, type ProcessGroup } from './group.js';
import { Optimizer } from './optimizer.js';

/** What turns one process's gradients into new weights. Each step makes these calls in this order. */
export interface Updater {
  /** Those that this process holds. */
  readonly moments: Parameter[];
  /** The tensors to differentiate by, one for each trained parameter. */
  begin(hashRows: () => Int32Array): Tensor[];
  /** Takes over this process's whole gradient for one of them. It is called during the backward pass. */
  receive(index: number, gradient: Tensor): void;
  /** Ends whatever exchange is under way. */
  settle(): Promise<void>;
  /** As `Optimizer.update`. It is left out if the loss is not finite. */
  update(step: number, share: number): Promise<number>;
  /** Called even if the step fails. */
  end(): void;
  dispose(): void;
}

/** Holds all the optimiser's state. In a group, every process does, and makes the same update. */
export class WholeUpdater implements Updater {
  private readonly optimizer: Optimizer;
  private readonly exchange?: GradientExchange;
  private gradients: Tensor[] = [];
  private hashRows = (): Int32Array => new Int32Array(0);

  constructor(
    private readonly parameters: Parameter[],
    config: TrainingConfig,
    group: ProcessGroup,
  ) {
    this.optimizer = new Optimizer(parameters, config);
    if (group.size > 1) this.exchange = new GradientExchange(group, parameters);
  }

  get moments(): Parameter[] {
    return this.optimizer.moments;
  }

  begin(hashRows: () => Int32Array): Tensor[] {
    this.hashRows = hashRows;
    return this.parameters.map(({ value }) => value);
  }

  receive(index: number, gradient: Tensor): void {
    this.gradients[index] = gradient;
  }

  async settle(): Promise<void> {
    await this.exchange?.sum(this.gradients, this.hashRows());
  }

  update(step: number, share: number): Promise<number> {
    return this.optimizer.update(this.gradients, step, share);
  }

  end(): void {
    tf.dispose(this.gradients);
    this.gradients = [];
  }

  dispose(): void {
    this.optimizer.dispose();
  }
}
