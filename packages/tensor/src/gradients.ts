// The Node entry of tfjs-core registers no gradients, and this file of theirs loads only through a bundler.
// The build bundles it into dist/gradients.js, which index.ts imports as `#gradients`.
// That brings a second copy of the engine's code, so the real one must have started first.
import '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-core/dist/register_all_gradients';
