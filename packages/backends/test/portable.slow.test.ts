// The suites that `npm test` runs on `native` and `wasm`, on the backends that compute with stock ops.
import { onBackends } from './each-backend.js';

const PORTABLE = ['cpu', 'cuda'];

onBackends('ops', PORTABLE, () => import('./ops.test.js'));
onBackends('precision', PORTABLE, () => import('./precision.test.js'));
onBackends('oracle', PORTABLE, () => import('./oracle.test.js'));
onBackends('decoding', PORTABLE, () => import('./decoding.test.js'));
