import { InputError, validate } from '@entropy-moe/core';
import * as z from 'zod/mini';
import { type Folder, INDEX_FILE, openFirst, readJson, WEIGHTS_FILE } from './files.js';
import { listTensors, type StoredTensor } from './safetensors.js';

const shardName = z
  .string()
  .check(z.regex(/^[^/\\:]+\.safetensors$/, 'must name a .safetensors file in the same folder'));
const indexSchema = z.object({ weight_map: z.record(z.string(), shardName) });

/** @internal The tensors of a model folder, which are in one file or in shards with an index. */
export async function tensorsIn(folder: Folder): Promise<StoredTensor[]> {
  const found = await openFirst(folder, [WEIGHTS_FILE, INDEX_FILE]);
  if (!found) {
    const remedy = 'Weights in .bin or .pth files must be converted to safetensors first.';
    throw new InputError(`${folder.label}: there is neither ${WEIGHTS_FILE} nor ${INDEX_FILE}. ${remedy}`);
  }
  if (found.name === WEIGHTS_FILE) return (await listTensors(found.file)).tensors;
  const index = found.file;
  const places = validate(indexSchema, await readJson(index), index.label).weight_map;
  const shards: StoredTensor[][] = [];
  for (const name of new Set(Object.values(places))) {
    const listed = Object.keys(places).filter((tensor) => places[tensor] === name);
    const shard = await folder.open(name);
    if (!shard) throw new InputError(`${index.label}: tensor ${listed[0]} is in ${name}, and that file is missing.`);
    const { tensors } = await listTensors(shard);
    const held = new Set(tensors.map((tensor) => tensor.name));
    const absent = listed.find((tensor) => !held.has(tensor));
    if (absent) throw new InputError(`${shard.label}: tensor ${absent} is missing, though the index puts it here.`);
    shards.push(tensors);
  }
  return shards.flat();
}
