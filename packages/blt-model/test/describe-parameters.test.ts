import { countParameters, describeParameters, presetConfig } from '@entropy-moe/blt-model';
import { expect, test } from 'vitest';

test.each([
  [
    'entropy',
    '7,349,968 parameters = 2,077,760 network (861,248 active) + 5,242,880 hash tables + 29,280 entropy model + 48 routers',
  ],
  ['dense', '6,133,408 parameters = 861,248 network + 5,242,880 hash tables + 29,280 entropy model'],
])('the parts of a model with the %s router add up to all that it stores', (router, account) => {
  expect(describeParameters(countParameters(presetConfig('tiny', { 'moe.router': router })))).toBe(account);
});
