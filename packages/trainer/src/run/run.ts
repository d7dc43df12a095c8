// The stages of a run, the same in memory and on disk: entropy model, calibration, main model.
import type { BltModel } from '@entropy-moe/blt-model';
import { bitsPerByte, completionLoss } from '@entropy-moe/eval';
import { fitRoutingScale } from '@entropy-moe/moe-router';
import { calibrateThreshold, type EntropyModel, meanPatchLength } from '@entropy-moe/patcher';
import { entropyBatches, mainBatches, readRows } from '../batches/batches.js';
import { breathe } from '../batches/breathe.js';
import { type BlockStore, StreamEntropies } from '../batches/entropies.js';
import { type IdStream, piecesOf, sliceStream, spreadOver } from '../batches/stream.js';
import { ExampleStream } from '../data/pairs/examples.js';
import { ALONE, type ProcessGroup, sumOver } from '../optimize/group.js';
import type { Rewarming } from '../optimize/schedule.js';
import { type StepMetrics, Trainer } from '../optimize/trainer.js';
import type { Updater } from '../optimize/updater.js';
import type { TrainingConfig } from '../settings/config.js';
import type { Pace } from './time-limit.js';

export type Phase = 'entropy' | 'main';

/** How far a run has come. */
export interface Position {
  phase: Phase;
  /** Of the current phase. */
  stepsDone: number;
  rewarming: Rewarming | null;
}

export interface StepRecord extends StepMetrics {
  /** Of the whole step with its batches, without validation and saving. */
  seconds: number;
  /** The part of `seconds` that reading the main model's batches took, with any entropies not yet cached. */
  batchSeconds?: number;
  /** On a small fixed part of the held-out text, every `validateEvery` steps. */
  validationBitsPerByte?: number;
}

export type RunProgress =
  | ({ type: 'step'; phase: Phase; steps: number } & StepRecord)
  | { type: 'calibrated'; threshold: number; meanPatchLength: number };

export interface RunOptions {
  model: BltModel;
  config: TrainingConfig;
  text: IdStream;
  heldOut?: IdStream;
  /** Called once the entropy model is frozen. */
  openStore(): BlockStore | Promise<BlockStore>;
  group?: ProcessGroup;
  /** Makes the main model's, where the default will not do. */
  makeUpdater?(): Updater;
  signal?: AbortSignal;
  /** Sets the steps of each phase in `config` as the run goes. Other ranks follow the one that has it. */
  pace?: Pace;
  /** Logging and saving go here. The run waits for it. */
  onProgress?(progress: RunProgress): void | Promise<void>;
}

const CALIBRATION = { bytes: 65_536, rowBytes: 512 };
const VALIDATION_ROW_BYTES = 1024;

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
    const { config, text } = this.options;
    const trainer = this.trainer as Trainer<EntropyModel>;
    const batches = entropyBatches(text, config);
    if (!(await this.loop(config.entropyTraining, ALONE, () => trainer.step(batches(trainer.stepsDone))))) return false;
    await this.calibrate();
    trainer.dispose();
    this.trainer = this.mainTrainer();
    this.phase = 'main';
    return true;
  }

  /** Trains the main model, after `prepare`. False if stopped. */
  async train(): Promise<boolean> {
    const { model, config, text, group = ALONE } = this.options;
    const trainer = this.trainer as Trainer<BltModel>;
    const batches = mainBatches(text, await this.frozenEntropies(), config, model.config, group);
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
    const { config, signal, pace, onProgress } = this.options;
    const { trainer } = this;
    while (trainer.stepsDone < plan.steps) {
      await breathe();
      const revised = pace?.revise(this.phase, trainer.stepsDone, trainer.config) ?? 0;
      // If one rank is told to stop, all stop before the same step.
      const [stopping, steps] = sumOver(group, [Number(signal?.aborted ?? false), revised]);
      if (stopping > 0) return false;
      if (steps > 0) plan.steps = trainer.config.steps = steps;
      const began = performance.now();
      const record: StepRecord = { ...(await step()), seconds: (performance.now() - began) / 1000 };
      if (this.phase === 'main' && record.step % config.validateEvery === 0) await this.validate(record);
      await onProgress?.({ type: 'step', phase: this.phase, steps: plan.steps, ...record });
    }
    return true;
  }

  private async validate(record: StepRecord): Promise<void> {
    const { model, config, heldOut } = this.options;
    if (!heldOut) return;
    if (heldOut instanceof ExampleStream) {
      record.validationBitsPerByte = (await completionLoss(model, heldOut.pairs(config.validationBytes))).bitsPerByte;
      return;
    }
    const stretches = spreadOver(heldOut, config.validationBytes, VALIDATION_ROW_BYTES);
    const pieces = stretches.flatMap(([start, end]) => [...piecesOf(sliceStream(heldOut, start, end))]);
    if (pieces.length > 0) record.validationBitsPerByte = (await bitsPerByte(model, pieces)).bitsPerByte;
  }

  private async frozenEntropies(): Promise<StreamEntropies> {
    const { model, text, openStore } = this.options;
    this.entropies ??= new StreamEntropies(model.entropyModel, text, await openStore());
    return this.entropies;
  }

  /** Fits the threshold and the routers' scale to training text. */
  private async calibrate(): Promise<void> {
    const { model, config, text, onProgress } = this.options;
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
