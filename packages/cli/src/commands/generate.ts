import type { GenerateOptions } from '@entropy-moe/blt-model';
import type { Command } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import { backendOption, entropyModelOption, integerFrom, jsonOption, numberFrom } from '../options.js';
import { printable } from '../output.js';

interface Flags extends BackendFlags, Omit<GenerateOptions, 'stopAtEos'> {
  prompt: string;
  ignoreEos?: boolean;
  json?: boolean;
}

async function generateText(source: string, flags: Flags): Promise<void> {
  const { generate, generateStream } = await import('@entropy-moe/blt-model');
  const { prompt, maxBytes, temperature, topK, topP, seed } = flags;
  const options = { maxBytes, temperature, topK, topP, seed, stopAtEos: !flags.ignoreEos };
  const model = await openModel(source, flags);
  if (flags.json) return console.log(JSON.stringify({ text: await generate(model, prompt, options) }));

  // Waiting for each write lets a closed pipe end the command.
  const write = (text: string): Promise<unknown> =>
    new Promise((done) => process.stdout.write(printable(text), () => setImmediate(done)));
  await write(prompt);
  for await (const { text } of generateStream(model, prompt, options)) await write(text);
  await write('\n');
}

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('continue a prompt')
    .argument('<model>', 'a model folder or Hub name')
    .option('--prompt <text>', 'the text to continue', '')
    .option('--max-bytes <n>', 'the most bytes to add', integerFrom(0), 256)
    .option('--temperature <x>', '0 always takes the likeliest byte', numberFrom(0), 0.8)
    .option('--top-k <n>', 'sample among the n likeliest bytes', integerFrom(0))
    .option('--top-p <x>', 'sample among the likeliest bytes that add up to this probability', numberFrom(0, 1))
    .option('--seed <n>', 'the same seed gives the same text', integerFrom(0))
    .option('--ignore-eos', 'go on where the model would end the document')
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(generateText);
}
