// The process that `diagnoseBackends` starts for one backend.
import { messageOf } from '@entropy-moe/core';
import type { Diagnosis } from './diagnose.js';
import { selfTest } from './self-test.js';
import { type BackendName, useBackend } from './use.js';

async function diagnose(name: BackendName): Promise<Diagnosis> {
  try {
    const { device, hardwareGpu } = await useBackend(name);
    return { name, available: true, device, hardwareGpu, selfTest: await selfTest() };
  } catch (error) {
    return { name, available: false, problem: messageOf(error) };
  }
}

const diagnosis = await diagnose(process.argv[2] as BackendName);
process.send?.(diagnosis, () => process.exit());
