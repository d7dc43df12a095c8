import { InputError } from '@entropy-moe/core';

const SMALLER = 'Use a smaller model, batch or row length, or another backend.';

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en-US')} MiB`;

export const tooLarge = (shape: number[], bytes: number, limit: number): InputError =>
  new InputError(
    `A tensor of shape [${shape.join(', ')}] needs ${mebibytes(bytes)}, ` +
      `but this WebGPU device allows ${mebibytes(limit)} per buffer. ${SMALLER}`,
  );

export const tooManyGroups = (name: string, groups: number): InputError =>
  new InputError(`${name} needs ${groups} workgroups, more than this WebGPU device can start. ${SMALLER}`);

export const outOfMemory = (allocated: number): InputError =>
  new InputError(`The WebGPU device ran out of memory with ${mebibytes(allocated)} requested. ${SMALLER}`);

export const deviceLost = (reason: string): InputError =>
  new InputError(
    `The WebGPU device was lost, and its tensors with it (${reason.trim()}). A driver reset, a lack of memory or a ` +
      `step that takes too long can cause this. Start again from the last saved model. If it recurs: ${SMALLER}`,
  );
