// Both directions against the real transformers library, in one Python process since importing it is slow.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyTemplate, BltModel, generate, presetConfig } from '@entropy-moe/blt-model';
import { loadModel, readModelConfig, saveModel } from '@entropy-moe/blt-model/node';
import { END_OF_TURN, encode } from '@entropy-moe/core';
import { calibrateThreshold } from '@entropy-moe/patcher';
import { train } from '@entropy-moe/trainer/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logitsOf, microModel } from '../../../tooling/testing/models.js';
import { asJsonLines, COLOUR_RUN, COLOUR_STEPS, COLOURS, colourPairs } from '../../../tooling/testing/pairs.js';
import { useTrainingCache } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';

const python = process.env.ENTROPY_MOE_PYTHON ?? 'python3';
const probe = 'from importlib.util import find_spec as f; assert f("torch") and f("transformers")';
const available = spawnSync(python, ['-c', probe]).status === 0;

const ids = encode('Four score — 父たち 🌍 ago');
const wideWindows = { 'entropyModel.window': 64, 'encoder.window': 64, 'global.window': 64, 'decoder.window': 64 };
const dense = (overrides = {}) => microModel({ ...wideWindows, 'moe.router': 'dense', ...overrides });

async function preset(name, overrides = {}) {
  const model = BltModel.create(presetConfig(name, { 'moe.router': 'dense', ...overrides }));
  model.config.patching = calibrateThreshold([await model.sequence(ids)], model.config.patching, 3);
  return model;
}

const ours = {
  'the tiny preset': () => preset('tiny'),
  'size 1': () => preset('size-1', { 'hash.vocabulary': 500 }),
  'size 2': () => preset('size-2', { 'hash.vocabulary': 500 }),
  'k = 3 and three hash functions': () => dense({ crossAttentionK: 3, 'hash.functions': 3, 'global.ropeTheta': 77 }),
  'grouped heads': () =>
    dense({ 'encoder.kvHeads': 1, 'decoder.kvHeads': 1, 'global.kvHeads': 1, 'decoder.crossAttendAllLayers': false }),
};

const oursAlone = {
  sparse: () => microModel(),
  monotonic: () => dense({ 'patching.rule': 'monotonic' }),
  refining: () => dense({ 'encoder.layers': 2, 'encoder.crossAttendAllLayers': true }),
};

function theirConfig({ k = 2, encoder = {}, all = {}, top = {} }) {
  const stack = { num_hidden_layers: 2, num_attention_heads: 4, intermediate_size: 20, ...all };
  const local = { ...stack, hidden_size: 16, hidden_size_global: 32, cross_attn_k: k };
  return {
    cross_attn_k: k,
    patching_threshold: 1.2,
    encoder_hash_byte_group_size: [2, 7],
    encoder_hash_byte_group_vocab: 53,
    patcher_config: { ...stack, hidden_size: 16 },
    encoder_config: { ...local, ...encoder },
    global_config: { ...stack, hidden_size: 32 },
    decoder_config: local,
    ...top,
  };
}

const theirs = {
  'bfloat16 shards with k = 1': { dtype: 'bfloat16', shard: '20KB', config: theirConfig({ k: 1 }) },
  'float16 with grouped heads, another theta and another epsilon': {
    dtype: 'float16',
    shard: '1GB',
    config: theirConfig({
      all: { num_key_value_heads: 2, rms_norm_eps: 1e-2, rope_parameters: { rope_type: 'default', rope_theta: 50 } },
    }),
  },
  'cross-attention after every encoder block, k = 4 and two hash functions': {
    dtype: 'float32',
    shard: '1GB',
    config: theirConfig({
      k: 4,
      encoder: { cross_attn_all_layers: true },
      top: { encoder_hash_byte_group_nb_functions: 2 },
    }),
  },
};

describe.skipIf(!available && !process.env.CI)('transformers (needs ENTROPY_MOE_PYTHON)', () => {
  const scratch = scratchFiles();
  useTrainingCache(scratch);
  const root = scratch.folder({});
  const jobs = {};
  let results: Record<string, { logits?: number[]; complaints?: string[]; error?: string; answers?: number[][] }>;

  beforeAll(async () => {
    const job = () => ({ folder: join(root, String(Object.keys(jobs).length)), ids: Array.from(ids) });
    for (const [name, make] of Object.entries({ ...ours, ...oursAlone })) {
      jobs[name] = job();
      await saveModel(await make(), jobs[name].folder, { maxShardBytes: name === 'grouped heads' ? 2e4 : 1e9 });
    }
    for (const [name, settings] of Object.entries(theirs)) jobs[name] = { ...job(), ...settings };
    const task = join(root, 'task');
    const data = scratch.file('colours.jsonl', asJsonLines(colourPairs(400)));
    const overrides = { ...COLOUR_RUN, ...wideWindows };
    await train({
      data,
      out: task,
      template: 'plain',
      router: 'dense',
      steps: COLOUR_STEPS,
      overrides,
      skipScoring: true,
    });
    const { template } = await readModelConfig(task);
    const prompts = Object.keys(COLOURS).map((thing) => Array.from(applyTemplate(template, `77 ${thing}`)));
    jobs.task = { folder: task, prompts };
    const [input, output] = [join(root, 'jobs.json'), join(root, 'results.json')];
    writeFileSync(input, JSON.stringify(jobs));
    const env = { ...process.env, HF_HUB_OFFLINE: '1' };
    execFileSync(python, [join(ROOT, 'tooling/cross-checks/run_transformers.py'), input, output], {
      env,
      stdio: 'pipe',
    });
    results = JSON.parse(readFileSync(output, 'utf8'));
  });

  test.each([...Object.keys(ours), ...Object.keys(theirs)])('gives our logits: %s', async (name) => {
    const model = await loadModel(jobs[name].folder);
    const patches = model.pack([await model.sequence(ids)]).patches.lengths.length;
    expect(patches > 3 && patches < ids.length).toBe(true);
    expect(results[name].error ?? results[name].complaints).toEqual([]);
    expect(maxDifference(await logitsOf(model, ids), results[name].logits)).toBeLessThan(1e-4);
  });

  test("generates a task model's answers, and stops at their end", async () => {
    const model = await loadModel(jobs.task.folder);
    const answers = [];
    for (const thing of Object.keys(COLOURS)) answers.push(await generate(model, `77 ${thing}`, { temperature: 0 }));
    expect(answers).toEqual(Object.values(COLOURS));
    expect(results.task).toEqual({ answers: answers.map((answer) => [...encode(answer).subarray(1), END_OF_TURN]) });
  });

  test.each(Object.keys(oursAlone))('refuses a model that it would get wrong: %s', (name) => {
    expect(results[name].error).toMatch(/open it with entropy-moe/);
  });
});
