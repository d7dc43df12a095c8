// The process that `askProbe` starts for one backend.
import { once } from 'node:events';
import { messageOf } from '@entropy-moe/core';
import type { Question } from './child.js';
import type { Diagnosis } from './diagnose.js';
import { selfTest } from './self-test.js';
import type { Trial } from './trial.js';
import { starters } from './use.js';

async function answer({ name, work }: Question): Promise<Diagnosis | Trial> {
  if (work) return (await import('./trial.js')).runTrial(() => starters[name](true), work);
  try {
    const { device, hardwareGpu } = await starters[name](false);
    return { name, available: true, device, hardwareGpu, selfTest: await selfTest() };
  } catch (error) {
    return { name, available: false, problem: messageOf(error) };
  }
}

const [question] = await once(process, 'message');
process.once('disconnect', () => process.exit());
process.send?.(await answer(question), () => process.exit());
