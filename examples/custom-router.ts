// Puts a router of your own in a model and trains it. This one is a small network on entropy and length.
import { useNative } from '@entropy-moe/backend-native';
import { BltModel, presetConfig, scoreText } from '@entropy-moe/blt-model';
import { encode } from '@entropy-moe/core';
import { registerRouter } from '@entropy-moe/moe-router';
import { linear, tf } from '@entropy-moe/tensor';
import { Trainer, trainingConfig } from '@entropy-moe/trainer';

registerRouter('two-layer', ({ parameters, experts }) => {
  const inner = parameters.declare('inner', [16, 2], 'router');
  const outer = parameters.declare('outer', [experts, 16], 'router');
  return {
    readsHidden: false,
    logits({ entropy, length }) {
      const inputs = tf.stack([tf.tensor(entropy), tf.tensor(length)], 1); // [P, 2]
      return linear(tf.tanh(linear(inputs, inner.value)), outer.value); // [P, E]
    },
  };
});

await useNative();
const model = BltModel.create(presetConfig('tiny', { 'moe.router': 'two-layer', 'patching.rule': 'space' }));
const trainer = new Trainer(model, trainingConfig('tiny', { steps: 30, warmupSteps: 5 }));

const text = 'We hold these truths to be self-evident.';
const ids = encode(text);
const row = { ...(await model.sequence(ids.subarray(0, -1))), targets: ids.subarray(1) };
for (let step = 1; step <= 30; step++) {
  const { loss } = await trainer.step([[row]]);
  if (step % 10 === 0) console.log(`step ${step}: ${loss.toFixed(3)} nats per byte`);
}
console.log('experts in the first layer:', (await scoreText(model, text)).routes[0].join(' '));
