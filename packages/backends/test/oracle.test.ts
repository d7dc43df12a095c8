// Reference outputs from Hugging Face transformers; fixtures/blt-tiny-a/README.md gives the tolerances.
import { loadModelFromFiles, scoreText } from '@entropy-moe/blt-model';
import { encode } from '@entropy-moe/core';
import { patchFeatures } from '@entropy-moe/moe-router';
import { attendPacked } from '@entropy-moe/nn';
import { cutPatches } from '@entropy-moe/patcher';
import { tf, valueAndGradients } from '@entropy-moe/tensor';
import { blobFile, listTensors, readValues } from '@entropy-moe/tensor-files';
import { expect, onTestFinished, test } from 'vitest';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { trainingSequence } from '../../../tooling/testing/models.js';
import { eachBackend } from './each-backend.js';
import { fixture } from './in-node.js';

const file = (name: string) => fixture(`blt-tiny-a/${name}`);
const { cases } = JSON.parse(await (await file('expected.json')).text());

async function open(tensorFile: string, window = null) {
  const overrides = window ? { 'entropyModel.window': window, 'encoder.window': window, 'decoder.window': window } : {};
  const files = ['config.json', 'model.safetensors'].map(async (name) => ({ name, data: await file(name) }));
  const model = await loadModelFromFiles(await Promise.all(files), { overrides });
  onTestFinished(() => model.dispose());
  const stored = await listTensors(blobFile(tensorFile, await file(tensorFile)));
  const read = (name: string, shape: number[]) => {
    const tensor = stored.tensors.find((candidate) => candidate.name === name);
    expect(tensor.shape, name).toEqual(shape);
    return readValues([tensor]);
  };
  return { model, tensors: { read } };
}

eachBackend(() => {
  test.each(cases)('$name: entropies, patches, hashes, activations, logits and loss', async (expected) => {
    const { model, tensors } = await open('expected.safetensors', expected.window);
    const { config, encoder } = model;
    const sequence = await model.sequence(encode(expected.text));
    expect([...sequence.ids]).toEqual(expected.input_ids);
    expect(maxDifference(sequence.entropies, expected.entropies)).toBeLessThan(1e-4);

    const batch = model.pack([sequence]);
    const { bytes, patches } = batch;
    expect(patches.lengths).toEqual(expected.patch_lengths);
    expect(cutPatches(sequence, config.patching).lastIsFinished).toBe(expected.patch_lengths_hf.at(-1) === 0);
    expect([...bytes.reads]).toEqual(expected.decoder_patch_ids);
    const hashRows = encoder.hasher.rows(bytes.ids);
    const stacked = (t) => expected.hash_ids.map((ids, table) => table * config.hash.vocabulary + ids[t]);
    expect([...hashRows]).toEqual([...bytes.ids.keys()].flatMap(stacked));

    const activations = tf.tidy(() => {
      const embeddings = encoder.embed(bytes.ids, hashRows);
      const states = encoder.encode(embeddings, attendPacked(config.encoder, bytes.rowLengths, bytes.endsDocument));
      const pooled = encoder.pool(states, patches.offsets);
      const attend = attendPacked(config.global, patches.rowLengths, patches.endsDocument);
      return {
        patcher_logits: model.entropyModel.forward([bytes.ids]),
        embeddings,
        encoder_out: states[0],
        global_in: pooled,
        global_out: model.global.forward(pooled, patchFeatures(patches, null), attend).states,
        logits: model.forward(batch).logits,
      };
    });
    for (const [field, tensor] of Object.entries(activations)) {
      const reference = await tensors.read(`${expected.name}.${field}`, tensor.shape);
      expect(maxDifference(await tensor.data(), reference), field).toBeLessThan(1e-4);
    }
    expect(Math.abs((await scoreText(model, expected.text)).lossNats - expected.loss)).toBeLessThan(1e-4);
  });

  test('all 78 gradients', async () => {
    const { model, tensors } = await open('gradients.safetensors');
    const sequence = await trainingSequence(model, cases.find(({ name }) => name === 'code').text);
    const { trainable } = model;
    const { gradients } = valueAndGradients(
      () => model.loss([sequence]).total,
      trainable.map(({ value }) => value),
    );
    expect(trainable).toHaveLength(78);
    for (const [i, { name, shape }] of trainable.entries()) {
      const expected = await tensors.read(name, shape);
      expect(maxDifference(await gradients[i].data(), expected), name).toBeLessThan(1e-4 * maxMagnitude(expected));
    }
  });
});
