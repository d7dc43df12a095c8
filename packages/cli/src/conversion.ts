// What the commands that turn one model folder into another share.
import type { ConversionReport, ConvertOptions, StoredModel } from '@entropy-moe/blt-model/node';
import { type Command, Option } from 'commander';
import { entropyModelOption, jsonOption } from './options.js';
import { withCommas } from './output.js';

export interface ConversionFlags extends Pick<ConvertOptions, 'dtype' | 'overwrite' | 'entropyModel'> {
  out: string;
  json?: boolean;
}

export function withConversionOptions(command: Command): Command {
  const dtype = new Option('--dtype <name>', 'how to store the weights (default: without rounding any)');
  return command
    .requiredOption('--out <folder>', 'where to write the new model')
    .option('--overwrite', 'replace a model that is already there')
    .addOption(dtype.choices(['float32', 'bfloat16', 'int8']))
    .addOption(entropyModelOption())
    .addOption(jsonOption());
}

export async function beforeAndAfter({ before, after }: ConversionReport): Promise<string> {
  const { describeParameters } = await import('@entropy-moe/blt-model');
  const describe = ({ parameters, bytes }: StoredModel): string =>
    `${describeParameters(parameters)}\n        ${withCommas(bytes)} bytes on disk`;
  return `before: ${describe(before)}\nafter:  ${describe(after)}`;
}
