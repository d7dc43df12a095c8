// Reads and writes model files without the code under test.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BltModel, scoreText } from '@entropy-moe/blt-model';
import { ROOT } from '../../../tooling/workspace.js';

export const ORACLE = join(ROOT, 'fixtures/blt-tiny-a');

export const jsonIn = (folder: string, name = 'config.json') => JSON.parse(readFileSync(join(folder, name), 'utf8'));

export const filesIn = (folder: string): Record<string, Buffer> =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));

/** Comparing these is much quicker than comparing the bytes. */
export const digestsIn = (folder: string): string[] =>
  Object.entries(filesIn(folder)).map(([name, data]) => `${name} ${createHash('sha256').update(data).digest('hex')}`);

const oracleCase = jsonIn(ORACLE, 'expected.json').cases[0];

export async function oracleLossError(model: BltModel): Promise<number> {
  return Math.abs((await scoreText(model, oracleCase.text)).lossNats - oracleCase.loss);
}

export type RawTensors = Record<string, { dtype: string; shape: number[]; data: Buffer }>;

export function unpack(file: Buffer): RawTensors {
  const start = 8 + file.readUInt32LE(0);
  const { __metadata__, ...header } = JSON.parse(file.toString('utf8', 8, start));
  return Object.fromEntries(
    Object.keys(header).map((name) => {
      const { dtype, shape, data_offsets: range } = header[name];
      return [name, { dtype, shape, data: Buffer.from(file.subarray(start + range[0], start + range[1])) }];
    }),
  );
}

export function withHeader(header: unknown, ...data: Buffer[]): Buffer {
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(8);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, ...data]);
}

export function pack(tensors: RawTensors): Buffer {
  let end = 0;
  const entries = Object.entries(tensors).map(([name, { dtype, shape, data }]) => {
    end += data.length;
    return [name, { dtype, shape, data_offsets: [end - data.length, end] }];
  });
  return withHeader(Object.fromEntries(entries), ...Object.values(tensors).map(({ data }) => data));
}

const META_WORDS = {
  self_attn: 'attention',
  mlp: 'feed_forward',
  q_proj: 'wq',
  k_proj: 'wk',
  v_proj: 'wv',
  o_proj: 'wo',
  gate_proj: 'w1',
  down_proj: 'w2',
  up_proj: 'w3',
  input_layernorm: 'attention_norm',
  post_attention_layernorm: 'ffn_norm',
  q_norm: 'cross_attn_norm_q',
  k_norm: 'cross_attn_norm_kv',
  embed_tokens: 'tok_embeddings',
  lm_head: 'output',
};

/** The oracle as the files of Meta's two repositories. */
export function oracleInMetaLayout(changes: object = {}) {
  const main: RawTensors = {};
  const entropy: RawTensors = {};
  for (const [name, tensor] of Object.entries(unpack(readFileSync(join(ORACLE, 'model.safetensors'))))) {
    const [, part, ...rest] = name.split('.').map((word) => META_WORDS[word] ?? word);
    if (name === 'lm_head.weight') main['local_decoder.output.weight'] = tensor;
    else if (part === 'patcher') entropy[rest.join('.')] = tensor;
    else if (part !== 'encoder_hash_tok_embedding') main[[part, ...rest].join('.')] = tensor;
    else {
      for (let n = 0; n < 6; n++) {
        const data = tensor.data.subarray(n * 502 * 128, (n + 1) * 502 * 128);
        main[`${part}.${n}.weight`] = { dtype: 'F32', shape: [502, 32], data };
      }
    }
  }
  const shared = { vocab_size: 260, multiple_of: 8, ffn_dim_multiplier: 1, n_kv_heads: null, head_dim: null };
  const args = {
    ...shared,
    ...{ dim_local_encoder: 32, n_layers_local_encoder: 1, n_heads_local_encoder: 4 },
    ...{ dim_global: 64, n_layers_global: 3, n_heads_global: 4 },
    ...{ dim_local_decoder: 32, n_layers_local_decoder: 2, n_heads_local_decoder: 4 },
    ...{ cross_attn_k: 2, cross_attn_nheads: 4, cross_attn_all_layers_decoder: true, downsampling_by_pooling: 'max' },
    ...{ patching_mode: 'entropy', patching_threshold: 1.335442066192627, patching_threshold_add: null },
    ...{ rope_theta: 500_000, local_attention_window_len: 512, max_seqlen: 4096 },
    encoder_hash_byte_group_size: [3, 4, 5, 6, 7, 8],
    encoder_hash_byte_group_vocab: 502,
    encoder_hash_byte_group_nb_functions: 1,
    ...changes,
  };
  const entropyArgs = { ...shared, dim: 24, n_layers: 2, n_heads: 2, rope_theta: 10_000, sliding_window: 512 };
  const files = (settings: object, tensors: RawTensors) => ({
    'config.json': Buffer.from(JSON.stringify({ args: settings })),
    'model.safetensors': pack(tensors),
  });
  return { main: files(args, main), entropy: files(entropyArgs, entropy) };
}

export const under = (folder: string, files: Record<string, Buffer>) =>
  Object.fromEntries(Object.entries(files).map(([name, data]) => [`${folder}/${name}`, data]));
