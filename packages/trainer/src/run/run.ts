// The stages of a run, the same in memory and on disk: entropy model, calibration, main model.
import { type BltModel, usesEntropies } from '@entropy-moe/blt-model';
import { fitRoutingScale } from '@entropy-moe/moe-router';
import { calibrateThreshold, type EntropyModel, meanPatchLength } from '@entropy-moe/patcher';
import { entropyBatches, mainBatches, readRows } from '../batches/batches.js';
import { breathe } from '../batches/breathe.js';
import { type BlockStore, StreamEntropies } from '../batches/entropies.js';
import { spreadOver } from '../batches/stream.js';
import type { Dataset } from '../data/dataset.js';
import { ALONE, type ProcessGroup, sumOver } from '../optimize/group.js';
import { type StepMetrics, Trainer } from '../optimize/trainer.js';
import type { Updater } from '../optimize/updater.js';
import type { TrainingConfig } from '../settings/config.js';
import type { Phase, Position, RunProgress, StepRecord } from './progress.js';
import type { TimeLimit } from './time-limit.js';

export interface RunOptions {
  model: BltModel;
  config: TrainingConfig;
  data: Dataset;
  /** Called once the entropy model is frozen. */
  openStore(): BlockStore | Promise<BlockStore>;
  group?: ProcessGroup;
  /** Makes the main model's, where the default will not do. */
  makeUpdater?(): Updater;
  signal?: AbortSignal;
  /** Sets the steps of each phase in `config` as the run goes. Other ranks follow the one that has it. */
  timeLimit?: TimeLimit | null;
  /** Logging and saving go here. The run waits for it. */
  onProgress?(progress: RunProgress): void | Promise<void>;
}

const CALIBRATION = { bytes: 65_536, rowBytes: 512 };

/** The entropy model always gets AdamW and a schedule of its own, whatever the main model gets. */
function entropyConfig(config: TrainingConfig): TrainingConfig {
  const { steps, rate, warmupSteps } = config.entropyTraining;
  const schedule = { steps: Math.max(1, steps), warmupSteps, decayFraction: 0.5, rateFloor: 0 };
  return { ...config, ...schedule, rate, schedule: 'hold', optimizer: 'adamw' };
}

export class Run {
  /** The trainer of the current phase. */
  trainer: Trainer<BltModel> | Trainer<EntropyModel>;
  phase: Phase;
  private entropies?: StreamEntropies;

  /** To go on from a position, also restore the weights and `trainer.moments`. */
  constructor(
    private readonly options: RunOptions,
    { phase, stepsDone, rewarming }: Position = { phase: 'entropy', stepsDone: 0, rewarming: null },
  ) {
    const { model, config } = options;
    this.phase = phase;
    this.trainer = phase === 'main' ? this.mainTrainer() : new Trainer(model.entropyModel, entropyConfig(config));
    this.trainer.stepsDone = stepsDone;
    this.trainer.rewarming = rewarming;
  }

  /** Trains the entropy model and calibrates, in this process alone, unless that is done. False if stopped. */
  async prepare(): Promise<boolean> {
    if (this.phase === 'main') return true;
    const { config, data } = this.options;
    const trainer = this.trainer as Trainer<EntropyModel>;
    const batches = entropyBatches(data.training, config);
    if (!(await this.loop(config.entropyTraining, ALONE, () => trainer.step(batches(trainer.stepsDone))))) return false;
    await this.calibrate();
    trainer.dispose();
    this.trainer = this.mainTrainer();
    this.phase = 'main';
    return true;
  }

  /** Trains the main model, after `prepare`. False if stopped. */
  async train(): Promise<boolean> {
    const { model, config, data, group = ALONE } = this.options;
    const trainer = this.trainer as Trainer<BltModel>;
    const batches = mainBatches(data, await this.frozenEntropies(), config, model.config, group);
    return this.loop(config, group, async () => {
      const began = performance.now();
      const microBatches = await batches(trainer.stepsDone);
      const batchSeconds = (performance.now() - began) / 1000;
      return { ...(await trainer.step(microBatches)), batchSeconds };
    });
  }

  dispose(): void {
    this.trainer.dispose();
  }

  private mainTrainer(): Trainer<BltModel> {
    const { model, config, group, makeUpdater } = this.options;
    return new Trainer(model, config, group, makeUpdater?.());
  }

  private async loop(plan: { steps: number }, group: ProcessGroup, step: () => Promise<StepMetrics>): Promise<boolean> {
    const { model, config, data, signal, timeLimit, onProgress } = this.options;
    const { trainer } = this;
    while (trainer.stepsDone < plan.steps) {
      await breathe();
      const revised = timeLimit?.revise(this.phase, trainer.stepsDone, trainer.config) ?? 0;
      // If one rank is told to stop, all stop before the same step.
      const [stopping, steps] = sumOver(group, [Number(signal?.aborted ?? false), revised]);
      if (stopping > 0) return false;
      if (steps > 0) plan.steps = trainer.config.steps = steps;
      const began = performance.now();
      const record: StepRecord = { ...(await step()), seconds: (performance.now() - began) / 1000 };
      if (this.phase === 'main' && group.rank === 0 && record.step % config.validateEvery === 0) {
        record.validationBitsPerByte = await data.validate(model, config.validationBytes);
      }
      await onProgress?.({ type: 'step', phase: this.phase, steps: plan.steps, ...record });
    }
    return true;
  }

  private async frozenEntropies(): Promise<StreamEntropies> {
    const { model, data, openStore } = this.options;
    const needed = usesEntropies(model.config);
    this.entropies ??= new StreamEntropies(model.entropyModel, data.training, await openStore(), needed);
    return this.entropies;
  }

  /** Fits the threshold and the routers' scale to training text. */
  private async calibrate(): Promise<void> {
    const { model, config, data, onProgress } = this.options;
    const text = data.training;
    const stretches = spreadOver(text, CALIBRATION.bytes, CALIBRATION.rowBytes);
    const sample = (await readRows(text, await this.frozenEntropies(), stretches)).flat();
    if (config.meanPatchLength !== null) {
      model.config.patching = calibrateThreshold(sample, model.config.patching, config.meanPatchLength);
    }
    const { patching, moe } = model.config;
    if (moe.router !== 'dense') moe.scale ??= fitRoutingScale(model.pack(sample).patches);
    const { threshold } = patching;
    await onProgress?.({ type: 'calibrated', threshold, meanPatchLength: meanPatchLength(sample, patching) });
  }
}
