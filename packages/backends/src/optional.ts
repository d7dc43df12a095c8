import { createRequire } from 'node:module';
import { InputError } from '@entropy-moe/core';

/** What each optional backend runs on, and the arguments of `npm install` that bring it. */
const RUNTIMES = {
  webgpu: {
    packages: ['webgpu', '@tensorflow/tfjs-backend-webgpu'],
    install: 'webgpu@0.6 @tensorflow/tfjs-backend-webgpu@4.22.0',
  },
  cuda: { packages: ['@tensorflow/tfjs-node-gpu'], install: '--ignore-scripts @tensorflow/tfjs-node-gpu@4.22.0' },
};

function resolve(name: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}

/** Throws an `InputError` with one command that installs all that an optional backend lacks. */
export function requireInstalled(name: keyof typeof RUNTIMES): void {
  const { packages, install } = RUNTIMES[name];
  const folder = `backend-${name}`;
  const entry = resolve(`@entropy-moe/${folder}`, import.meta.url);
  if (entry && packages.every((runtime) => resolve(runtime, entry))) return;
  const remedy = entry
    ? `In the project that has entropy-moe, run \`npm install ${install}\``
    : `In a clone of entropy-moe, run \`npm run tarballs -- ${folder}\`; ` +
      `then in your project, \`npm install ${install} CLONE/tarballs/${folder}/*.tgz\``;
  throw new InputError(`The ${name} backend is optional, and is not installed. ${remedy}.`);
}
