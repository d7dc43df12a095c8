import { refuseUnknownOptions } from '@entropy-moe/core';
import { CONFIG_FILE, verifyChecksums } from '@entropy-moe/tensor-files';
import { OpenFiles } from '@entropy-moe/tensor-files/node';
import type { BltConfig } from '../../config.js';
import { openCheckpoint, tensorsOf } from '../checkpoint.js';
import { holdsUntrained, isHubName, locateLayout, SOURCE_OPTIONS, type SourceOptions } from './locate.js';
import { modelFilesIn } from './save.js';

/** What `inspectModel` has found. */
export interface ModelInspection {
  config: BltConfig;
  /**
   * - `verified`: they match the config and their checksums.
   * - `complete`: they match the config and are all there, but have no checksums.
   * - `untrained`: a run saved them before any step of the main model, so they cannot be loaded.
   * - `absent`: the folder has no safetensors files, or the source is a Hub name, whose weights are not fetched.
   */
  weights: 'verified' | 'complete' | 'untrained' | 'absent';
}

const hasWeightFiles = async (folder: string): Promise<boolean> =>
  (await modelFilesIn(folder)).some((path) => !path.endsWith(CONFIG_FILE));

/** Checks a stored model without a backend, and in little memory. Weights that are cut short or damaged are an `InputError`. */
export async function inspectModel(source: string, options: SourceOptions = {}): Promise<ModelInspection> {
  refuseUnknownOptions(options, SOURCE_OPTIONS, 'inspectModel');
  const files = new OpenFiles();
  try {
    const layout = await locateLayout(source, files, options);
    const { config } = layout;
    if (isHubName(source) || !(await hasWeightFiles(source))) return { config, weights: 'absent' };
    const checkpoint = await openCheckpoint(layout);
    const tensors = tensorsOf(checkpoint);
    await verifyChecksums(tensors);
    if (await holdsUntrained(source, files, checkpoint)) return { config, weights: 'untrained' };
    return { config, weights: tensors.every(({ hasChecksums }) => hasChecksums) ? 'verified' : 'complete' };
  } finally {
    files.close();
  }
}
