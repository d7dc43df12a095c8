import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { BltModel } from '@entropy-moe/blt-model';
import { inspectModel, type LazyTensor, saveModel } from '@entropy-moe/blt-model/node';
import { InputError, VOCAB_SIZE } from '@entropy-moe/core';
import { explainWriteFailure } from '@entropy-moe/core/node';
import { CHECKPOINT_FILE, isBeforeMainStep } from '@entropy-moe/tensor-files';
import { FolderLock, type LockOptions } from '@entropy-moe/tensor-files/node';
import type { TextPair } from '../../data/templates/examples.js';
import type { Phase, StepRecord } from '../../run/progress.js';
import { partsOf } from '../../settings/parts.js';
import { checkpointed, type RunState, readState, writeCheckpoint } from './checkpoint.js';
import { EXAMPLES_FILE, writeExamples } from './examples.js';
import { LOG_FILES, MetricsLog } from './metrics.js';

export interface FolderOptions extends LockOptions {
  resume?: boolean;
  overwrite?: boolean;
}

/** Besides a checkpoint, the files that a run would replace. */
const isReplaced = (name: string): boolean =>
  name === 'config.json' ||
  name.startsWith(EXAMPLES_FILE) ||
  /^model.*\.safetensors/.test(name) ||
  Object.values(LOG_FILES).includes(name);

export const isRunFile = (name: string): boolean => name.startsWith(CHECKPOINT_FILE) || isReplaced(name);

/** The saved state, once all that the run would go on from has been held to its checksums. */
async function checkedState(path: string): Promise<RunState> {
  const state = await readState(path).catch(async (error: unknown) => {
    const beside = await inspectModel(path).catch(() => undefined);
    const isUsable = beside?.weights === 'verified' || beside?.weights === 'complete';
    if (!(error instanceof InputError && isUsable)) throw error;
    throw new InputError(`${error.message} Or go on from the model beside it, with --init ${path} and another --out.`);
  });
  if (partsOf(new BltModel(state.model), state.settings.training).frozen.length > 0) await inspectModel(path);
  return state;
}

/** The state to go on from, if any. Refuses to replace anything unasked. */
async function findState(path: string, { resume, overwrite }: FolderOptions): Promise<RunState | undefined> {
  if (overwrite) return undefined;
  if (existsSync(join(path, CHECKPOINT_FILE))) {
    if (resume) return checkedState(path);
    throw new InputError(
      `${path} already holds a run. Add --resume to continue it or --overwrite to replace it, or choose another --out.`,
    );
  }
  const taken = readdirSync(path).find(isReplaced);
  if (!taken) return undefined;
  const remedy = 'Choose another --out (with --init to go on from a model), or add --overwrite to replace it.';
  throw new InputError(`${path} already holds ${taken}, and no checkpoint to resume from. ${remedy}`);
}

/** A training folder, locked for this process. Nothing in it changes before `begin`. */
export class RunFolder {
  /** The state in the checkpoint on disk, once that belongs to this run. */
  saved?: RunState;
  private log?: MetricsLog;
  /** The loss of the main model's step after the checkpoint, which is that of the saved weights. */
  private savedLoss = Number.NaN;

  private constructor(
    readonly path: string,
    private readonly lock: FolderLock,
  ) {}

  static async open(path: string, options: FolderOptions): Promise<RunFolder> {
    if (options.resume && options.overwrite) throw new InputError('Choose one of --resume and --overwrite.');
    if (!path || statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new InputError(`"${path}" is not a folder. Choose another --out.`);
    }
    const { signal, onWait } = options;
    const folder = new RunFolder(path, await FolderLock.acquire(path, { signal, onWait }));
    try {
      folder.saved = await findState(path, options);
      return folder;
    } catch (error) {
      folder.close();
      throw error;
    }
  }

  /**
   * Saves the starting point and opens the logs. Saving at once fixes the settings for `resume`, shows a disk that
   * is too small before any training, and brings the model files up to a checkpoint that a kill left ahead of them.
   */
  async begin(state: RunState, model: BltModel, moments: LazyTensor[], examples?: TextPair[]): Promise<void> {
    await this.save(state, model, moments);
    try {
      writeExamples(this.path, state.model, examples);
    } catch (error) {
      this.fail(error);
    }
    this.log = new MetricsLog(this.path, state.logBytes);
    if (state.tensorboard) await this.log.copyToTensorboard().catch((error: unknown) => this.fail(error));
  }

  record(phase: Phase, record: StepRecord): void {
    this.lock.check();
    if (phase === this.saved?.phase && record.step === this.saved.stepsDone + 1) this.savedLoss = record.loss;
    try {
      this.log?.add(phase, record);
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * The checkpoint goes first, and the model files are a copy for everything else. But frozen weights are only in those,
   * so a run's first checkpoint must not appear before them.
   */
  async save(state: RunState, model: BltModel, moments: LazyTensor[]): Promise<void> {
    this.lock.check();
    try {
      const next = structuredClone({ ...state, logBytes: this.log?.flush() ?? state.logBytes });
      const frozen = partsOf(model, state.settings.training).frozen.map(({ name }) => name);
      const modelFirst = frozen.length > 0 && !this.saved;
      const writeModel = (): Promise<void> =>
        saveModel(model, this.path, {
          overwrite: true,
          frozen,
          hasFrozen: !modelFirst,
          untrained: isBeforeMainStep(state),
        });
      if (modelFirst) {
        rmSync(join(this.path, CHECKPOINT_FILE), { force: true });
        await writeModel();
      }
      if (!isDeepStrictEqual(next, this.saved)) {
        await writeCheckpoint(this.path, next, [...checkpointed(model, state), ...moments]);
        this.saved = next;
        this.savedLoss = Number.NaN;
      }
      this.lock.check();
      if (!modelFirst) await writeModel();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Whether the saved model has had a step, and has since been seen to do better than a blind guess. */
  get hasSoundModel(): boolean {
    return this.saved !== undefined && !isBeforeMainStep(this.saved) && this.savedLoss < Math.log(VOCAB_SIZE);
  }

  /** A sentence on what a failure has left. */
  describeSaved(): string {
    if (!this.saved) return 'Nothing has been saved.';
    const { phase, stepsDone } = this.saved;
    return `The checkpoint at step ${stepsDone}${phase === 'entropy' ? ' of the entropy model' : ''} is intact.`;
  }

  close(): void {
    this.log?.close();
    this.lock.release();
  }

  private fail(error: unknown): never {
    const { cause, remedy } = explainWriteFailure(error);
    const next = `${this.describeSaved()} ${remedy}, then run again with --resume.`;
    throw new InputError(`Cannot write to ${this.path}: ${cause}. ${next}`, { cause: error });
  }
}
