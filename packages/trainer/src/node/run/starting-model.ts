// The model that a run on disk begins with. Frozen weights stay narrow or on disk. The table of a run with several ranks
// is only readable by rows, because it is about to be dealt out.
import { BltModel } from '@entropy-moe/blt-model';
import { loadModel, type SafetensorsFile } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';
import { machineMemory } from '@entropy-moe/core/node';
import type { Parameter } from '@entropy-moe/nn';
import { estimateMemory } from '../../plan/memory.js';
import { copyInitial } from '../../run/init.js';
import { hashTableOf, partsOf } from '../../settings/parts.js';
import { checkpointed, type RunState } from '../folder/checkpoint.js';
import type { PreparedRun } from '../plan/prepare.js';

type Parts = ReturnType<typeof partsOf>;

const isDealt = ({ role }: Parameter, ranks: number): boolean => role === 'hash' && ranks > 1;

function readFromArray(table: Parameter, values: Float32Array): void {
  const [, width] = table.shape;
  table.dispose();
  table.readRows = (rows) => {
    const found = new Float32Array(rows.length * width);
    for (const [i, row] of rows.entries()) found.set(values.subarray(row * width, (row + 1) * width), i * width);
    return found;
  };
}

/** A stored model in what memory the gradients and the moments of the run leave. */
function loadBeside(source: string, { settings, processes }: RunState): Promise<BltModel> {
  const { gradients, moments } = estimateMemory(settings, processes).footprint;
  return loadModel(source, { memoryLimit: Math.max(machineMemory() / 4, machineMemory() - gradients - moments) });
}

async function restoreFrozen(folder: string, state: RunState, { frozen }: Parts): Promise<void> {
  const stored = await loadBeside(folder, state);
  try {
    for (const parameter of frozen) {
      const found = stored.parameters.find(parameter.name);
      if (String(found?.shape) !== String(parameter.shape)) {
        throw new InputError(
          `Cannot resume ${folder}: its model files, which hold the frozen weights, are those of another model.`,
        );
      }
      parameter.takeOver(found as Parameter);
    }
  } finally {
    stored.dispose();
  }
}

async function copyOf(init: string, state: RunState, { frozen }: Parts): Promise<BltModel> {
  const ranks = state.processes;
  const whole = frozen.length === 0 && ranks === 1;
  const source = await (whole ? loadModel(init, { inMemory: true }) : loadBeside(init, state));
  const names = new Set(frozen.map(({ name }) => name));
  const staysAsIs = (parameter: Parameter): boolean => names.has(parameter.name) || isDealt(parameter, ranks);
  return copyInitial(source, state.model, { seed: state.settings.training.seed, consume: true, staysAsIs });
}

function fillAtRandom(model: BltModel, { settings: { training }, processes }: RunState): void {
  for (const parameter of model.parameters.list()) {
    const values = parameter.initialValues(training.seed, training.initScales);
    if (isDealt(parameter, processes)) readFromArray(parameter, values);
    else parameter.assign(values);
  }
}

async function restoreCheckpointed(model: BltModel, state: RunState, checkpoint: SafetensorsFile): Promise<void> {
  for (const parameter of checkpointed(model, state)) {
    const { name, shape } = parameter;
    if (isDealt(parameter, state.processes)) parameter.readRows = checkpoint.tensors.get(name)?.readRows;
    else parameter.assign(await checkpoint.read(name, shape));
  }
}

/** `checkpoint` is that of a resumed run, and must stay open until the table has been dealt out. */
export async function startingModel(
  { state, weights }: PreparedRun,
  folder: string,
  checkpoint?: SafetensorsFile,
): Promise<BltModel> {
  const ranks = state.processes;
  let model = new BltModel(state.model);
  const parts = partsOf(model, state.settings.training);
  try {
    if (typeof weights === 'object') model = await copyOf(weights.init, state, parts);
    else if (checkpoint) {
      if (parts.frozen.length > 0) await restoreFrozen(folder, state, parts);
      await restoreCheckpointed(model, state, checkpoint);
    } else fillAtRandom(model, state);
    const table = hashTableOf(model);
    if (table?.allocated && isDealt(table, ranks)) readFromArray(table, await table.read());
    return model;
  } catch (error) {
    model.dispose();
    throw error;
  }
}
