import type { Command } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import {
  backendOption,
  type DataFlags,
  entropyModelOption,
  jsonOption,
  readOptionsOf,
  withDataOptions,
} from '../options.js';
import { note, report, withCommas } from '../output.js';

interface Flags extends BackendFlags, DataFlags {
  json?: boolean;
}

async function evaluate(source: string, data: string[], flags: Flags): Promise<void> {
  const { readDocuments } = await import('@entropy-moe/data');
  const { bitsPerByte } = await import('@entropy-moe/eval');
  const model = await openModel(source, flags);
  const documents = readDocuments(data, readOptionsOf(flags));
  const result = await bitsPerByte(model, documents);
  const { skipped } = documents.stats;
  if (skipped > 0) note(`skipped ${withCommas(skipped)} empty documents`);
  const size = `${withCommas(result.bytes)} bytes in ${withCommas(result.documents)} document${result.documents === 1 ? '' : 's'}`;
  report(flags.json, { ...result, skipped }, () => `${result.bitsPerByte.toFixed(4)} bits per byte (${size})`);
}

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description('measure bits per byte on a text')
    .argument('<model>', 'a model folder or Hub name')
    .argument('<data...>', 'files, folders, globs, or - for standard input');
  withDataOptions(command)
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(evaluate);
}
