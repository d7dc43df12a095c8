import { setImmediate as settle } from 'node:timers/promises';
import { workQueue } from '@entropy-moe/core';
import { expect, test } from 'vitest';

test('work waits for earlier work of its key alone, and goes on after a failure', async () => {
  const inTurn = workQueue();
  const begun = {};
  const add = (name, key?) =>
    inTurn(() => new Promise((resolve, reject) => Object.assign(begun, { [name]: { resolve, reject } })), key);
  const [first, second] = [add('first'), add('second'), add('apart', 'other')];
  await settle();
  expect(Object.keys(begun)).toEqual(['first', 'apart']);
  begun.first.reject(new Error('failed'));
  await expect(first).rejects.toThrow('failed');
  add('third');
  await settle();
  expect(Object.keys(begun)).toEqual(['first', 'apart', 'second']);
  begun.second.resolve(2);
  expect(await second).toBe(2);
  await settle();
  expect(Object.keys(begun)).toEqual(['first', 'apart', 'second', 'third']);
});
