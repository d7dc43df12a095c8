import type { Diagnosis } from '@entropy-moe/backends';
import type { Command } from 'commander';
import { jsonOption } from '../options.js';
import { note, report } from '../output.js';

const NAME_WIDTH = 8;

function describe(diagnosis: Diagnosis): string {
  const entry = (text: string): string =>
    diagnosis.name.padEnd(NAME_WIDTH) + text.replaceAll('\n', `\n${' '.repeat(NAME_WIDTH)}`);
  if (!diagnosis.available) return entry(`unavailable\n${diagnosis.problem}`);
  const { passed, error, tolerance } = diagnosis.selfTest;
  const figures = `relative error ${error?.toExponential(1) ?? 'NaN'}, limit ${tolerance.toExponential()}`;
  const verdict = passed ? `passed (${figures})` : `FAILED (${figures}). Choose another with --backend.`;
  return entry(`${diagnosis.device}\nself-test ${verdict}`);
}

async function doctor({ json }: { json?: boolean }): Promise<void> {
  note(`Node ${process.versions.node} on ${process.platform} ${process.arch}. Starting each backend...`);
  const { diagnoseBackends } = await import('@entropy-moe/backends');
  const result = await diagnoseBackends();
  report(json, result, ({ backends, auto }) => `${backends.map(describe).join('\n')}\n\nauto chooses ${auto}.`);
  if (result.backends.some((backend) => backend.available && !backend.selfTest.passed)) process.exitCode = 1;
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('test each backend, and say how to get those that are missing')
    .addOption(jsonOption())
    .action(doctor);
}
