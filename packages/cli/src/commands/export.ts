import type { Command } from 'commander';
import { type ConversionFlags, withConversionOptions } from '../conversion.js';
import { note, report, withCommas } from '../output.js';

async function exportFolder(source: string, { out, json, ...options }: ConversionFlags): Promise<void> {
  const { exportModel } = await import('@entropy-moe/blt-model/node');
  const result = await exportModel(source, out, { ...options, onProgress: note });
  report(json, { out, ...result }, ({ before, after }) => {
    const share = (after.bytes / before.bytes).toFixed(2);
    return `Wrote ${out}: ${withCommas(after.bytes)} bytes of weights, ${share} of the ${withCommas(before.bytes)} before.`;
  });
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write a model for use, without training state; bfloat16 and int8 are smaller and decode faster')
    .argument('<model>', 'a model folder or Hub name');
  withConversionOptions(command).action(exportFolder);
}
