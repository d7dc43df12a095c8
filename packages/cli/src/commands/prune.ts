import type { Command } from 'commander';
import { beforeAndAfter, type ConversionFlags, withConversionOptions } from '../conversion.js';
import { note, report, withCommas } from '../output.js';

async function prune(source: string, { out, json, ...options }: ConversionFlags): Promise<void> {
  const { pruneFiles } = await import('@entropy-moe/blt-model/node');
  const result = await pruneFiles(source, out, { ...options, onProgress: note });
  const sizes = await beforeAndAfter(result);
  report(json, { out, ...result }, ({ before, after, saved }) => {
    const left = after.config.moe.kept?.flat().length ?? 0;
    const share = ((100 * saved.parameters) / before.parameters.total).toFixed(1);
    const removed = `${saved.experts} of ${left + saved.experts} experts, or ${withCommas(saved.parameters)} parameters`;
    return `Wrote ${out}: removed ${removed} (${share}% of the network).\n\n${sizes}`;
  });
}

export function addPrune(program: Command): void {
  const command = program
    .command('prune')
    .description('remove the experts that no possible entropy can select; outputs stay the same')
    .argument('<model>', 'a model folder or Hub name');
  withConversionOptions(command).action(prune);
}
