// TensorFlow.js calls `require` in Node. When esbuild bundles it into an ES module, that fails unless there is a global one.
// Outside a bundle, this file keeps its name, and does nothing.
const modules = globalThis.process?.getBuiltinModule?.('node:module');
const { url } = import.meta;
if (modules && url && !/bundled-require\.[jt]s$/.test(url)) globalThis.require ??= modules.createRequire(url);
