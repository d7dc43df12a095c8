// What a caller without TypeScript is told, through the public entries.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildBinding, useCuda } from '@entropy-moe/backend-cuda';
import { useNative } from '@entropy-moe/backend-native';
import { useWasm } from '@entropy-moe/backend-wasm/node';
import { useWebGpu } from '@entropy-moe/backend-webgpu';
import { useWebGpu as useDawn } from '@entropy-moe/backend-webgpu/node';
import { buildCudaBinding } from '@entropy-moe/backends';
import * as blt from '@entropy-moe/blt-model';
import { loadModel, pruneFiles, readModelConfig, saveModel, upcycleFiles } from '@entropy-moe/blt-model/node';
import { encode, InputError, Random } from '@entropy-moe/core';
import * as evaluation from '@entropy-moe/eval';
import { loadTask } from '@entropy-moe/eval/node';
import { Parameters, stackConfig } from '@entropy-moe/nn';
import { patchingConfig } from '@entropy-moe/patcher';
import { serve } from '@entropy-moe/server';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../testing/backend.js';
import { scratchFiles } from '../testing/files.js';
import { microConfig, microModel } from '../testing/models.js';
import { ROOT } from '../workspace.js';

const ORACLE = join(ROOT, 'fixtures/blt-tiny-a');
const QUESTIONS = [{ prompt: 'a', choices: ['b', 'c'], answer: 0 }];
const task = evaluation.createTask('letters', QUESTIONS);
const out = scratchFiles().folder({});
let model: blt.BltModel;

beforeAll(async () => {
  await useTestBackend();
  model = await microModel();
});

type Calls = Record<string, (mistake: never) => unknown>;

async function refusalOf(call: Calls[string], mistake: unknown): Promise<string> {
  const outcome = await (async () => call(mistake as never))().catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return outcome.message;
}

const takeOptions: Calls = {
  encode: (options) => encode('a', options),
  useNative,
  useWasm,
  useWebGpu,
  useDawn,
  useCuda,
  buildBinding,
  buildCudaBinding,
  stackConfig,
  patchingConfig,
  declare: (options) => new Parameters().declare('a', [1], 'matrix', options),
  create: (options) => blt.BltModel.create(microConfig(), 1, options),
  loss: (options) => model.loss([], options),
  generate: (options) => blt.generate(model, 'a', options),
  scoreContinuations: (options) => blt.scoreContinuations(model, 'a', ['b'], options),
  upcycle: (options) => blt.upcycle(model, options),
  serializeModel: (options) => blt.serializeModel(model, options),
  loadModelFromFiles: (options) => blt.loadModelFromFiles([], options),
  loadModelFromUrl: (options) => blt.loadModelFromUrl('nowhere', options),
  loadModel: (options) => loadModel(ORACLE, options),
  readModelConfig: (options) => readModelConfig(ORACLE, options),
  saveModel: (options) => saveModel(model, out, options),
  upcycleFiles: (options) => upcycleFiles(ORACLE, out, options),
  pruneFiles: (options) => pruneFiles(ORACLE, out, options),
  bitsPerByte: (options) => evaluation.bitsPerByte(model, ['a'], options),
  evaluatePairs: (options) => evaluation.evaluatePairs(model, [], options),
  pairedBootstrap: (options) => evaluation.pairedBootstrap([], [], options),
  createTask: (options) => evaluation.createTask('letters', QUESTIONS, options),
  evaluateTask: (options) => evaluation.evaluateTask(model, task, options),
  loadTask: (options) => loadTask('piqa', out, options),
  serve: (options) => serve(model, options),
};

test.each(Object.entries(takeOptions))('%s refuses an unknown option', async (_, call) => {
  expect(await refusalOf(call, { verbose: true })).toMatch(/unknown option "verbose"\. The options are: \w/);
});

const takeModel: Calls = {
  generate: (given) => blt.generate(given, 'a'),
  scoreText: (given) => blt.scoreText(given, 'a'),
  scoreContinuations: (given) => blt.scoreContinuations(given, 'a', ['b']),
  Session: (given) => new blt.Session(given),
  upcycle: blt.upcycle,
  prune: blt.prune,
  serializeModel: blt.serializeModel,
  saveModel: (given) => saveModel(given, out),
  bitsPerByte: (given) => evaluation.bitsPerByte(given, ['a']),
  evaluateTask: (given) => evaluation.evaluateTask(given, task),
  entropyPartition: evaluation.entropyPartition,
  RoutingRecorder: (given) => new evaluation.RoutingRecorder(given),
  serve,
};

test.each(Object.entries(takeModel))('%s refuses a promise or a path for a model', async (_, call) => {
  expect(await refusalOf(call, Promise.resolve(model))).toMatch(/needs a model, but got a promise .*`await`/);
  expect(await refusalOf(call, ORACLE)).toMatch(/needs a model, but got a string\. .*loadModel/);
});

const takeText: Calls = {
  encode,
  generate: (text) => blt.generate(model, text),
  scoreText: (text) => blt.scoreText(model, text),
  prompt: (text) => blt.scoreContinuations(model, text, ['b']),
  continuation: (text) => blt.scoreContinuations(model, 'a', [text]),
  document: (text) => evaluation.bitsPerByte(model, [text]),
};

test.each(Object.entries(takeText))('%s refuses a list, ids or nothing for a text', async (_, call) => {
  expect(await refusalOf(call, ['a', 'b'])).toMatch(/must be a string or a Uint8Array, but got a list\. Join/);
  expect(await refusalOf(call, encode('a'))).toMatch(/but got an instance of Int32Array/);
  expect(await refusalOf(call, undefined)).toMatch(/but got undefined/);
});

test('a text where a list belongs is one document, and is no list of continuations', async () => {
  const listed = await evaluation.bitsPerByte(model, ['one text']);
  expect(await evaluation.bitsPerByte(model, 'one text')).toEqual(listed);
  expect(await evaluation.bitsPerByte(model, Buffer.from('one text'))).toEqual(listed);
  expect(await refusalOf((texts) => blt.scoreContinuations(model, 'a', texts), 'bc')).toMatch(/needs a list/);
});

test('a promise is neither documents nor a task', async () => {
  const promise = Promise.resolve(task);
  expect(await refusalOf((given) => evaluation.bitsPerByte(model, given), promise)).toMatch(/`await`/);
  expect(await refusalOf((given) => evaluation.evaluateTask(model, given), promise)).toMatch(/`await`/);
});

test('without a backend, making or loading a model says how to start one', () => {
  const script = `
    import { BltModel, loadModelFromFiles, presetConfig } from '@entropy-moe/blt-model';
    import { loadModel } from '@entropy-moe/blt-model/node';
    const calls = [async () => BltModel.create(presetConfig('tiny')), () => loadModel('.'), () => loadModelFromFiles([])];
    for (const call of calls) await call().catch((error) => console.log(String(error)));`;
  const options = { cwd: join(ROOT, 'tooling'), encoding: 'utf8' } as const;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], options);
  expect(stdout).toMatch(/^(InputError: No backend has been started\. First `await useBackend\(\)`.*\n){3}$/);
});

test.each([0, 1])('NaN logits are an error at temperature %d, not the end of the text', async (temperature) => {
  const broken = await microModel();
  const head = broken.parameters.find('lm_head.weight');
  head.assign((await head.read()).fill(Number.NaN, -1));
  expect(await refusalOf((given) => blt.generate(given, 'a', { temperature }), broken)).toMatch(/logits are NaN/);
});

test('a logit of minus infinity only rules its id out', () => {
  const logits = new Float32Array(260).fill(Number.NEGATIVE_INFINITY).fill(0, 70, 71);
  expect(blt.sampleId(logits, { temperature: 1, topK: 0, topP: 1, stopAtEos: true }, new Random(1))).toBe(70);
});
