import { InputError } from '@entropy-moe/core';
import { findModule } from '@entropy-moe/core/node';

/** What each optional backend runs on, and the arguments of `npm install` that bring it. */
const RUNTIMES = {
  webgpu: {
    packages: ['webgpu', '@tensorflow/tfjs-backend-webgpu'],
    install: 'webgpu@0.6 @tensorflow/tfjs-backend-webgpu@4.22.0',
  },
  cuda: { packages: ['@tensorflow/tfjs-node-gpu'], install: '--ignore-scripts @tensorflow/tfjs-node-gpu@4.22.0' },
};

/** Throws an `InputError` with one command that installs all that an optional backend lacks. */
function requireInstalled(name: keyof typeof RUNTIMES): void {
  const { packages, install } = RUNTIMES[name];
  const folder = `backend-${name}`;
  const entry = findModule(`@entropy-moe/${folder}`, import.meta.url);
  if (entry && packages.every((runtime) => findModule(runtime, entry))) return;
  const remedy = entry
    ? `In the project that has entropy-moe, run \`npm install ${install}\``
    : `In the project that has entropy-moe, run \`npm install ${install} @entropy-moe/${folder}\`. ` +
      `If it came from tarballs, take the last from \`npm run tarballs -- ${folder}\``;
  throw new InputError(`The ${name} backend is optional, and is not installed. ${remedy}.`);
}

/** The name is no literal, since a bundler would then insist on the package. */
async function load<Module>(name: keyof typeof RUNTIMES, entry: string): Promise<Module> {
  requireInstalled(name);
  const specifier = `@entropy-moe/${entry}`;
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}

export const loadCuda = (): Promise<typeof import('@entropy-moe/backend-cuda')> => load('cuda', 'backend-cuda');
export const loadWebGpu = (): Promise<typeof import('@entropy-moe/backend-webgpu/node')> =>
  load('webgpu', 'backend-webgpu/node');
