// A random checkpoint laid out as BLT-1B is published: bfloat16 weights, a float32 hash table, shards, and a config
// without our additions. It uses the format's internals, since no model of this size is ever in memory.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type BltConfig, BltModel } from '@entropy-moe/blt-model';
import { Random } from '@entropy-moe/core';
import type { TensorToWrite } from '@entropy-moe/tensor-files';
import { BYTES_PER_VALUE, CONFIG_FILE, narrow } from '@entropy-moe/tensor-files';
import { ADDITIONS_KEY } from '../../packages/blt-model/src/format/additions.js';
import { huggingFaceSettings } from '../../packages/blt-model/src/format/hugging-face.js';
import { modelFiles, totalBytes } from '../../packages/blt-model/src/format/serialize.js';

const POOL = 1 << 21;
/** Sharpens the entropy model's random guesses until BLT-1B's threshold gives patches of a few bytes. */
const ENTROPY_HEAD_GAIN = 4.5;

/** Drawing billions of numbers would take minutes, so tensors are random stretches of a few pools of them. */
function randomTensors(config: BltConfig, signal: AbortSignal): TensorToWrite[] {
  const random = new Random(0, 'checkpoint');
  const normals = random.truncatedNormals(POOL, 1);
  const pools = new Map<string, Uint8Array>();
  return new BltModel(config).parameters.list().map(({ name, shape, size, role }) => {
    const dtype = role === 'hash' ? 'F32' : 'BF16';
    const gain = name === 'model.patcher.lm_head.weight' ? ENTROPY_HEAD_GAIN : 1;
    const [mean, std] = role === 'norm' ? [1, 0.1] : [0, gain / Math.sqrt(shape[shape.length - 1])];
    const key = `${dtype} ${mean} ${std}`;
    const scaled = (x: number): number => mean + std * x;
    const pool = pools.get(key) ?? narrow(normals.map(scaled), dtype);
    pools.set(key, pool);
    const width = BYTES_PER_VALUE[dtype];
    async function* pieces(): AsyncGenerator<Uint8Array> {
      for (let left = size; left > 0; left -= POOL / 2) {
        signal.throwIfAborted();
        const first = Math.floor((random.uniform() * POOL) / 2);
        yield pool.subarray(first * width, (first + Math.min(left, POOL / 2)) * width);
      }
    }
    return { name, shape, dtype, pieces };
  });
}

export async function writeRandomCheckpoint(
  folder: string,
  config: BltConfig,
  signal: AbortSignal,
): Promise<{ tensors: number; bytes: number }> {
  const tensors = randomTensors(config, signal);
  const published = JSON.stringify({ ...huggingFaceSettings(config, 'bfloat16'), [ADDITIONS_KEY]: undefined });
  await mkdir(folder);
  for (const { name, pieces } of modelFiles(config, tensors, {})) {
    await writeFile(join(folder, name), name === CONFIG_FILE ? published : pieces);
  }
  return { tensors: tensors.length, bytes: totalBytes(tensors) };
}
