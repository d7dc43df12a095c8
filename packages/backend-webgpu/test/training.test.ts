import { Trainer, trainingConfig } from '@entropy-moe/trainer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';
import { onWebGpu } from './gpu.js';

onWebGpu();

test.each(['entropy', 'hidden'])(
  '%s router: a step reads only its metrics and compiles nothing new',
  async (router) => {
    const model = await microModel({ 'moe.router': router });
    const trainer = new Trainer(model, trainingConfig());
    const rows = [];
    for (const length of [40, 23, 61, 52]) rows.push(await trainingSequence(model, SAMPLE_TEXT.slice(0, length)));
    await trainer.step([rows.splice(0, 1)]);

    // Mapping a buffer is the only way for data to leave the device.
    const reads = vi.spyOn(GPUBuffer.prototype, 'mapAsync');
    const compilations = vi.spyOn(GPUDevice.prototype, 'createShaderModule');
    onTestFinished(() => void vi.restoreAllMocks());
    for (const row of rows) {
      reads.mockClear();
      const { patches } = await trainer.step([[row]]);
      // The loss, the balance penalty, each layer's choices for the expert load, and the gradient norm.
      const choices = 4 * patches * model.config.moe.topK;
      expect(reads.mock.calls.map(([, , bytes]) => bytes)).toEqual([4, 4, choices, choices, 4]);
    }
    expect(compilations).not.toHaveBeenCalled();
  },
);
