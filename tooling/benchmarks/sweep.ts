// Trains candidate settings for about equal processor time on one thread, and prints a line of JSON for each. Work on
// other cores changes that time by up to a fifth, so keep the load steady, and read the steps and seconds too.
// CANDIDATES is a JSON object of overrides by name. The end of DATA is held out.
//   tsx tooling/benchmarks/sweep.ts CANDIDATES DATA... --seconds 100
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { countParameters } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import { readDocuments } from '@entropy-moe/data';
import { type RunProgress, trainOnText } from '@entropy-moe/trainer';

const { values, positionals } = parseArgs({ options: { seconds: { type: 'string' } }, allowPositionals: true });
const [candidatesFile, ...data] = positionals;
const budget = Number(values.seconds);
if (data.length === 0 || !(budget > 0)) throw new Error('Usage: sweep.ts CANDIDATES DATA... --seconds N');

/** A trial run is timed between these steps. */
const [FROM, TO] = [30, 70];
const FIXED = { heldOutBytes: 400_000, validateEvery: 0 };

const processorSeconds = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

await useNative({ threads: 1 });
const documents: Uint8Array[] = [];
const pieces: Uint8Array[] = [];
for await (const { bytes, last } of readDocuments(data)) {
  pieces.push(bytes.slice());
  if (last) documents.push(Buffer.concat(pieces.splice(0)));
}

async function run(
  overrides: Overrides,
  steps: number,
): Promise<{ times: number[]; bitsPerByte: number | null; megabytes: number }> {
  const times: number[] = [];
  const stop = new AbortController();
  const onProgress = (progress: RunProgress): void => {
    if (progress.type === 'step' && progress.phase === 'main') times.push(processorSeconds());
    if (steps === TO && times.length === TO - 1) stop.abort();
  };
  const options = { overrides: { ...FIXED, ...overrides }, steps, onProgress, signal: stop.signal };
  const { model, bitsPerByte } = await trainOnText(documents, options);
  model.dispose();
  return { times, bitsPerByte, megabytes: Math.round((4 * countParameters(model.config).all) / 1e6) };
}

for (const [name, overrides] of Object.entries<Overrides>(JSON.parse(readFileSync(candidatesFile, 'utf8')))) {
  const trial = (await run(overrides, TO)).times.slice(FROM);
  const steps = Math.round((budget * (trial.length - 1)) / (trial[trial.length - 1] - trial[0]));
  const { times, bitsPerByte, megabytes } = await run(overrides, steps);
  console.log(
    JSON.stringify({ name, bitsPerByte, steps, seconds: Math.round(times[steps - 1] - times[0]), megabytes }),
  );
}
