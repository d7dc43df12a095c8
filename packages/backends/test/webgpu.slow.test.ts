// All that runs on WebGPU in this process is in one file, because compiling the shaders takes longer than the tests.
import { describe } from 'vitest';
import { ALL_BACKENDS, onBackends } from './each-backend.js';

onBackends('training', ALL_BACKENDS, () => import('./training.suite.js'));
onBackends('a trial', ALL_BACKENDS, () => import('./trial.suite.js'));
onBackends('ops', ['webgpu'], () => import('./ops.test.js'));
onBackends('precision', ['webgpu'], () => import('./precision.test.js'));
onBackends('oracle', ['webgpu'], () => import('./oracle.test.js'));
onBackends('decoding', ['webgpu'], () => import('./decoding.test.js'));

describe('dispatches and waits', async () => void (await import('../../backend-webgpu/test/training.suite.js')));
// Last, since it breaks the device on purpose.
describe('the device', async () => void (await import('../../backend-webgpu/test/device.suite.js')));
