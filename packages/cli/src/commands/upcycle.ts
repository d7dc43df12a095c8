import type { UpcycleOptions } from '@entropy-moe/blt-model';
import { type Command, Option } from 'commander';
import { beforeAndAfter, type ConversionFlags, withConversionOptions } from '../conversion.js';
import { integerFrom } from '../options.js';
import { note, report } from '../output.js';

async function upcycle(source: string, { out, json, ...options }: ConversionFlags & UpcycleOptions): Promise<void> {
  const { upcycleFiles } = await import('@entropy-moe/blt-model/node');
  const result = await upcycleFiles(source, out, { ...options, onProgress: note });
  const { router, topK, experts, expertWidth, shared } = result.after.config.moe;
  const summary = `Wrote ${out}: ${router} router, top ${topK} of ${experts} ${expertWidth}-width experts${shared ? `, and ${shared} shared` : ''}.`;
  const sizes = await beforeAndAfter(result);
  report(json, { out, ...result }, () => `${summary}\n\n${sizes}`);
}

export function addUpcycle(program: Command): void {
  const width = new Option('--expert-width <width>', 'half keeps the active parameters; full copies the dense block');
  const command = program
    .command('upcycle')
    .description('turn a dense model into a sparse one that computes the same function')
    .argument('<model>', 'a model folder or Hub name')
    .option('--router <name>', 'entropy, hidden, hybrid, hash or another router', 'entropy')
    .addOption(width.choices(['half', 'full']).default('half'))
    .option('--experts <n>', 'experts per layer', integerFrom(1), 8)
    .option('--top-k <n>', 'experts that each patch runs', integerFrom(1), 2)
    .option('--shared <n>', 'further experts, which every patch runs', integerFrom(0), 0)
    .option('--seed <n>', "for the routers' start values", integerFrom(0), 0);
  withConversionOptions(command).action(upcycle);
}
