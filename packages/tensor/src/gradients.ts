// The Node entry of tfjs-core registers no gradients, and this file of theirs loads only through a bundler.
// The build bundles it into dist/gradients.js, which index.ts imports as `#gradients`.
import '@tensorflow/tfjs-core/dist/register_all_gradients';
