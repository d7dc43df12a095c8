// Starting from an existing model.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { type BltConfig, BltModel, upcycle } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';

const SAMPLES = 256;

/** Tells models apart by samples of their weight files, wherever they lie, without reading gigabytes. */
export function fingerprint(source: string): string {
  if (!existsSync(source)) return source;
  const hash = createHash('sha256');
  const files = readdirSync(source).filter((name) => /^(model|consolidated).*\.safetensors$/.test(name));
  for (const name of files.sort()) {
    const descriptor = openSync(join(source, name), 'r');
    const { size } = fstatSync(descriptor);
    const sample = new Uint8Array(1024);
    for (let i = 0; i < SAMPLES; i++) {
      readSync(descriptor, sample, 0, sample.length, Math.floor((i * size) / SAMPLES));
      hash.update(sample);
    }
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

const isUpcycled = (stored: BltConfig, wanted: BltConfig): boolean =>
  stored.moe.router === 'dense' && wanted.moe.router !== 'dense';

/** Refuses settings that the stored weights do not fit. */
export function demandSameShape(source: string, stored: BltConfig, wanted: BltConfig): void {
  if (stored.moe.router !== 'dense' && stored.moe.router !== wanted.moe.router) {
    const remedy = 'Leave --router out, or start from a dense model.';
    throw new InputError(
      `${source} has the ${stored.moe.router} router, which cannot become ${wanted.moe.router}. ${remedy}`,
    );
  }
  const shapesOf = (config: BltConfig): string[] =>
    new BltModel(config).parameters.list().map(({ name, shape }) => `${name} [${shape.join(', ')}]`);
  const [have, want] = [stored, isUpcycled(stored, wanted) ? { ...wanted, moe: stored.moe } : wanted].map(shapesOf);
  const odd = have.find((shape) => !want.includes(shape)) ?? want.find((shape) => !have.includes(shape));
  if (odd)
    throw new InputError(`The settings change the shape of ${source}, at ${odd}. Leave them out, or drop --init.`);
}

/** The model at `source` under the wanted config, upcycled if that is sparse and the model is dense. */
export async function loadInitial(source: string, wanted: BltConfig, seed: number): Promise<BltModel> {
  let loaded = await loadModel(source, { inMemory: true });
  if (isUpcycled(loaded.config, wanted)) {
    const dense = loaded;
    const { router, experts, topK, expertWidth } = wanted.moe;
    loaded = await upcycle(dense, { router, experts, topK, expertWidth, seed }).finally(() => dense.dispose());
  }
  const model = new BltModel(wanted);
  const targets = model.parameters.list();
  for (const [i, parameter] of loaded.parameters.list().entries()) {
    targets[i].assign(await parameter.read());
    parameter.dispose();
  }
  return model;
}
