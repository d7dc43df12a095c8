// The model that a run on disk begins with. Frozen weights stay narrow or on disk. The table of a run with several ranks
// is only readable by rows, because it is about to be dealt out.
import { BltModel } from '@entropy-moe/blt-model';
import { loadModel, type SafetensorsFile } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import { copyInitial } from '../init.js';
import { hashTableOf, partsOf } from '../parts.js';
import { machineMemory } from './plan/memory.js';
import type { Plan } from './plan/plan.js';

function readFromArray(table: Parameter, values: Float32Array): void {
  const [, width] = table.shape;
  table.dispose();
  table.readRows = (rows) => {
    const found = new Float32Array(rows.length * width);
    for (const [i, row] of rows.entries()) found.set(values.subarray(row * width, (row + 1) * width), i * width);
    return found;
  };
}

/** A stored model in what memory the trained weights leave, with their gradients and moments. */
function loadBeside(source: string, trained: Parameter[], ranks: number): Promise<BltModel> {
  const needed = trained.reduce((sum, { size, role }) => sum + (role === 'hash' ? 0 : (12 * size) / ranks), 0);
  return loadModel(source, { memoryLimit: Math.max(machineMemory() / 4, machineMemory() - needed) });
}

async function restoreFrozen(
  folder: string,
  { trained, frozen }: ReturnType<typeof partsOf>,
  ranks: number,
): Promise<void> {
  const stored = await loadBeside(folder, trained, ranks);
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

/** `checkpoint` is that of a resumed run, and must stay open until the table has been dealt out. */
export async function startingModel(
  { state, weights }: Plan,
  folder: string,
  checkpoint?: SafetensorsFile,
): Promise<BltModel> {
  const { training } = state.settings;
  const { seed, initScales } = training;
  const ranks = state.processes;
  let model = new BltModel(state.model);
  const parts = partsOf(model, training);
  const frozen = new Set(parts.frozen.map(({ name }) => name));
  const isDealt = ({ role }: Parameter): boolean => role === 'hash' && ranks > 1;
  try {
    if (typeof weights === 'object') {
      const whole = frozen.size === 0 && ranks === 1;
      const source = await (whole
        ? loadModel(weights.init, { inMemory: true })
        : loadBeside(weights.init, parts.trained, ranks));
      const staysAsIs = (parameter: Parameter): boolean => frozen.has(parameter.name) || isDealt(parameter);
      model = await copyInitial(source, state.model, { seed, consume: true, staysAsIs });
    } else {
      if (checkpoint && frozen.size > 0) await restoreFrozen(folder, parts, ranks);
      for (const parameter of model.parameters.list()) {
        const { name, shape } = parameter;
        if (!checkpoint) {
          const values = parameter.initialValues(seed, initScales);
          if (isDealt(parameter)) readFromArray(parameter, values);
          else parameter.assign(values);
        } else if (frozen.has(name)) continue;
        else if (isDealt(parameter)) parameter.readRows = checkpoint.tensors.get(name)?.readRows;
        else parameter.assign(await checkpoint.read(name, shape));
      }
    }
    const table = hashTableOf(model);
    if (table?.allocated && isDealt(table)) readFromArray(table, await table.read());
    return model;
  } catch (error) {
    model.dispose();
    throw error;
  }
}
