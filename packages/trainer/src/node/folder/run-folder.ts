import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BltModel } from '@entropy-moe/blt-model';
import { type LazyTensor, saveModel } from '@entropy-moe/blt-model/node';
import { InputError, messageOf } from '@entropy-moe/core';
import type { Phase, StepRecord } from '../../run/progress.js';
import { partsOf } from '../../settings/parts.js';
import { CHECKPOINT_FILE, checkpointed, type RunState, readState, writeCheckpoint } from './checkpoint.js';
import { FolderLock, type LockOptions } from './lock.js';
import { LOG_FILES, MetricsLog } from './metrics.js';

export interface FolderOptions extends LockOptions {
  resume?: boolean;
  overwrite?: boolean;
}

/** Besides a checkpoint, the files that a run would replace. */
const isReplaced = (name: string): boolean =>
  name === 'config.json' || /^model.*\.safetensors/.test(name) || Object.values(LOG_FILES).includes(name);

/** True if the folder is new. Node's recursive `mkdir` never returns where a parent takes no folders, as in /proc. */
function makeFolder(path: string): boolean {
  if (existsSync(path) || dirname(path) === path) return false;
  makeFolder(dirname(path));
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (existsSync(path)) return false;
    throw new InputError(`Cannot make the folder ${path}: ${messageOf(error)}. Choose another --out.`);
  }
}

/** The state to go on from, if any. Refuses to replace anything unasked. */
async function findState(path: string, { resume, overwrite }: FolderOptions): Promise<RunState | undefined> {
  if (overwrite) return undefined;
  if (existsSync(join(path, CHECKPOINT_FILE))) {
    if (resume) return readState(path);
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

  private constructor(
    readonly path: string,
    private readonly lock: FolderLock,
    private readonly created: boolean,
  ) {}

  static async open(path: string, options: FolderOptions): Promise<RunFolder> {
    if (options.resume && options.overwrite) throw new InputError('Choose one of --resume and --overwrite.');
    if (!path || statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new InputError(`"${path}" is not a folder. Choose another --out.`);
    }
    const { signal, onWait } = options;
    const created = makeFolder(resolve(path));
    const folder = new RunFolder(path, await FolderLock.acquire(path, { signal, onWait }), created);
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
  async begin(state: RunState, model: BltModel, moments: LazyTensor[]): Promise<void> {
    await this.save(state, model, moments);
    this.log = new MetricsLog(this.path, state.logBytes);
    if (state.tensorboard) await this.log.copyToTensorboard().catch((error: unknown) => this.fail(error));
  }

  record(phase: Phase, record: StepRecord): void {
    this.lock.check();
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
        saveModel(model, this.path, { overwrite: true, frozen, hasFrozen: !modelFirst });
      if (modelFirst) {
        rmSync(join(this.path, CHECKPOINT_FILE), { force: true });
        await writeModel();
      }
      if (!isDeepStrictEqual(next, this.saved)) {
        await writeCheckpoint(this.path, next, [...checkpointed(model, state), ...moments]);
        this.saved = next;
      }
      this.lock.check();
      if (!modelFirst) await writeModel();
    } catch (error) {
      this.fail(error);
    }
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
    if (this.created && existsSync(this.path) && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  private fail(error: unknown): never {
    const code = (error as NodeJS.ErrnoException).code ?? '';
    const full = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code);
    const cause = full ? `the disk is full or a size limit is reached (${code})` : messageOf(error).replace(/\.$/, '');
    const remedy = `${full ? 'Make room' : 'Mend that'}, then run again with --resume.`;
    throw new InputError(`Cannot write to ${this.path}: ${cause}. ${this.describeSaved()} ${remedy}`, { cause: error });
  }
}
