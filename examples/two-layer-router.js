// A plugin for the command: a router that is a small network on a patch's entropy and length.
export default function ({ registerRouter, tf, linear }) {
  registerRouter('two-layer', ({ parameters, experts }) => {
    const inner = parameters.declare('inner', [16, 2], 'router');
    const outer = parameters.declare('outer', [experts, 16], 'router');
    return {
      readsHidden: false,
      logits({ entropy, length }) {
        const inputs = tf.stack([tf.tensor(entropy), tf.tensor(length)], 1); // [patches, 2]
        return linear(tf.tanh(linear(inputs, inner.value)), outer.value); // [patches, experts]
      },
    };
  });
}
