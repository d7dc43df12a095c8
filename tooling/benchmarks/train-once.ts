// One call of `train` in a process of its own, for options that the command lacks: `train-once.ts BACKEND JSON`.
import { type BackendName, useBackend } from '@entropy-moe/backends';
import { train } from '@entropy-moe/trainer/node';

const [backend, options] = process.argv.slice(2);
await useBackend(backend as BackendName);
console.log(JSON.stringify(await train(JSON.parse(options))));
