// Computes on more threads than there are cores, here and in two workers. One worker ends, the other is terminated.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { useNative } from '@entropy-moe/backend-native';
import { tf } from '@entropy-moe/tensor';

await useNative({ threads: 6 });
const x = tf.ones([128, 128]);
function compute() {
  let total = 0;
  for (let i = 0; i < 300; i++) total += tf.tidy(() => tf.sum(tf.matMul(x, x)).dataSync()[0]);
  return total;
}

if (isMainThread) {
  const workers = [false, true].map((endless) => new Worker(new URL(import.meta.url), { workerData: endless }));
  const answers = workers.map((worker) => once(worker, 'message'));
  console.log(compute());
  for (const answer of answers) console.log((await answer)[0]);
  await workers[1].terminate();
} else {
  parentPort.postMessage(compute());
  while (workerData) compute();
}
