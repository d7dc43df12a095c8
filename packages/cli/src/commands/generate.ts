import type { GenerateOptions } from '@entropy-moe/blt-model';
import { toBytes } from '@entropy-moe/core';
import { type Command, Option } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import { rawOutput, textOutput } from '../byte-output.js';
import { backendOption, entropyModelOption, integerFrom, jsonOption, numberFrom } from '../options.js';
import { fileOption, readTextInput } from '../text-input.js';

interface Flags extends BackendFlags, Omit<GenerateOptions, 'stopAtEos'> {
  prompt?: string;
  file?: string;
  raw?: boolean;
  ignoreEos?: boolean;
  json?: boolean;
}

async function generateText(source: string, argument: string | undefined, flags: Flags): Promise<void> {
  const prompt = (await readTextInput({ flag: '--prompt', literal: flags.prompt, argument, file: flags.file })) ?? '';
  const { generate, generateStream } = await import('@entropy-moe/blt-model');
  const { maxBytes, temperature, topK, topP, seed } = flags;
  const options = { maxBytes, temperature, topK, topP, seed, stopAtEos: !flags.ignoreEos };
  const model = await openModel(source, flags);
  if (flags.json) return console.log(JSON.stringify({ text: await generate(model, prompt, options) }));

  const output = flags.raw ? rawOutput() : textOutput();
  await output.write(toBytes(prompt));
  for await (const { byte } of generateStream(model, prompt, options)) await output.write(Uint8Array.of(byte));
  await output.end();
}

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('continue a prompt')
    .argument('<model>', 'a model folder or Hub name')
    .argument('[prompt]', 'a text, a file, or - for standard input (default: what is piped in)')
    .option('--prompt <text>', 'the text to continue, even if a file has that name')
    .addOption(fileOption())
    .option('--max-bytes <n>', 'the most bytes to add', integerFrom(0), 256)
    .option('--temperature <x>', '0 always takes the likeliest byte', numberFrom(0), 0.8)
    .option('--top-k <n>', 'sample among the n likeliest bytes', integerFrom(0))
    .option('--top-p <x>', 'sample among the likeliest bytes that add up to this probability', numberFrom(0, 1))
    .option('--seed <n>', 'the same seed gives the same text', integerFrom(0))
    .option('--ignore-eos', 'go on where the model would end the document')
    .addOption(new Option('--raw', 'write the exact bytes, for data that is not text').conflicts('json'))
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(generateText);
}
