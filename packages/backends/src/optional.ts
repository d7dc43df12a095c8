import { InputError, messageOf } from '@entropy-moe/core';
import manifest from '../package.json' with { type: 'json' };

/** What each optional backend needs from the npm registry, as arguments of `npm install`. */
const RUNTIMES = {
  webgpu: '@tensorflow/tfjs-backend-webgpu@4.22.0 webgpu',
  cuda: '--ignore-scripts @tensorflow/tfjs-node-gpu@4.22.0',
};

/** Runs `load`, which imports an optional backend. A missing package becomes the command that installs it. */
export async function withOptional<T>(name: keyof typeof RUNTIMES, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    const missing = /^Cannot find package '([^']+)'/.exec(messageOf(error))?.[1];
    if (!missing) throw error;
    const remedy = missing.startsWith('@entropy-moe/')
      ? 'Run `npm run pack` in a clone of entropy-moe, then here ' +
        `\`npm install ${RUNTIMES[name]} CLONE/tarballs/entropy-moe-backend-${name}-${manifest.version}.tgz\``
      : `Install it with \`npm install ${RUNTIMES[name]}\``;
    throw new InputError(`The ${name} backend is optional, and ${missing} is not installed. ${remedy}.`);
  }
}
