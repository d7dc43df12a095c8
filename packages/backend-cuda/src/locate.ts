import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { cacheFolder } from '@entropy-moe/core/node';

export const TFJS_NODE = '@tensorflow/tfjs-node-gpu';
export const INSTALL_TENSORFLOW = "pip install 'tensorflow[and-cuda]'";
export const BUILD_REMEDY = `Run \`${INSTALL_TENSORFLOW}\`, then \`entropy-moe build-cuda\`.`;

export const require: NodeJS.Require = createRequire(import.meta.url);

/** The folder of tfjs-node-gpu, which holds the binding's source and the kernels that call it. */
export function tfjsNodeFolder(): string {
  try {
    return dirname(require.resolve(`${TFJS_NODE}/package.json`));
  } catch {
    throw new InputError(
      `The cuda backend is optional, and ${TFJS_NODE} is not installed. ` +
        `Install it with \`npm install --ignore-scripts ${TFJS_NODE}@4.22.0\`.`,
    );
  }
}

/** Outside node_modules, so that it survives a reinstall. Node-API makes one build serve every version of Node. */
export function builtBindingPath(): string {
  return cacheFolder(`cuda-4.22.0-${process.platform}-${process.arch}.node`);
}

const WHEEL_NOTE_VERSION = 1;
const wheelNotePath = (): string => `${builtBindingPath()}.json`;

export function noteWheel(folder: string): void {
  writeFileSync(wheelNotePath(), JSON.stringify({ version: WHEEL_NOTE_VERSION, folder }));
}

/** The folder of the TensorFlow wheel that the binding was built against, if the build noted it. */
export function notedWheel(): string | undefined {
  try {
    const { version, folder } = JSON.parse(readFileSync(wheelNotePath(), 'utf8'));
    return version === WHEEL_NOTE_VERSION ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** The binding made by `buildBinding`, or else the one that tfjs-node-gpu's own installer downloaded. */
export function findBinding(): string {
  const stock = join(tfjsNodeFolder(), 'lib', 'napi-v8', 'tfjs_binding.node');
  const binding = [builtBindingPath(), stock].find((path) => existsSync(path));
  if (!binding) throw new InputError(`The cuda backend's binding is not built. ${BUILD_REMEDY}`);
  return binding;
}
