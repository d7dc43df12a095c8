import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { TrainingStopped, train } from '@entropy-moe/trainer/node';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
useTrainingCache(scratch);

const python = process.env.ENTROPY_MOE_PYTHON ?? 'python3';
const hasTensorboard = spawnSync(python, ['-c', 'import tensorboard']).status === 0;

test.skipIf(!hasTensorboard && !process.env.CI)(
  "TensorBoard's reader finds each step once after a resume",
  async () => {
    const [data, out] = [scratch.file('text.txt', madeUpText(6000)), join(scratch.folder({}), 'run')];
    const stop = new AbortController();
    const onProgress = ({ type, phase, step }) => type === 'step' && phase === 'main' && step === 7 && stop.abort();
    const options = { data, out, steps: 130, overrides: MICRO_RUN, tensorboard: true, signal: stop.signal, onProgress };
    await expect(train(options)).rejects.toThrow(TrainingStopped);
    await train({ data, out, resume: true, sampleBytes: 0 });
    const script = `import json, sys
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator
events = EventAccumulator(sys.argv[1]).Reload()
print(json.dumps({tag: [[e.step, e.value] for e in events.Scalars(tag)] for tag in events.Tags()["scalars"]}))`;
    const read = spawnSync(python, ['-c', script, join(out, 'tensorboard')], { encoding: 'utf8' });
    expect(read.status, read.stderr).toBe(0);
    const scalars = JSON.parse(read.stdout);
    const log = logOf(out);
    expect(scalars['train/loss']).toEqual(log.map(({ step, loss }) => [step, Math.fround(loss)]));
    expect(scalars['expert_load_layer_1/expert_3']).toEqual(
      log.map(({ step, expertLoad }) => [step, Math.fround(expertLoad[1][3])]),
    );
    expect([scalars['validation/bits_per_byte'].length, scalars['entropy_model/loss'].length]).toEqual([26, 12]);
  },
);
