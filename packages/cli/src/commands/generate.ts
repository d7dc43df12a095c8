import type { BltModel, GenerateOptions } from '@entropy-moe/blt-model';
import { type Text, toBytes } from '@entropy-moe/core';
import { type Command, Option } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import { rawOutput, textOutput } from '../byte-output.js';
import { backendOption, entropyModelOption, integerFrom, jsonOption, numberFrom } from '../options.js';
import { fileOption, readTextInput } from '../text-input.js';

interface Flags extends BackendFlags, Omit<GenerateOptions, 'stopAtEos'> {
  prompt?: string;
  file?: string;
  samples?: number;
  raw?: boolean;
  ignoreEos?: boolean;
  json?: boolean;
}

/** Several continuations of one prompt, each printed when it and those before it are done. */
async function generateSamples(model: BltModel, prompt: Text, options: GenerateOptions, flags: Flags): Promise<void> {
  const { generateBatch } = await import('@entropy-moe/blt-model');
  const samples: string[] = [];
  let done = 0;
  for await (const bytes of generateBatch(model, new Array(flags.samples).fill(prompt), options)) {
    if (flags.json) {
      // As in `generate`, the prompt may stop inside a character, and one that is cut short is left out.
      const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
      decoder.decode(toBytes(prompt), { stream: true });
      samples.push(decoder.decode(bytes, { stream: true }));
      continue;
    }
    const output = textOutput();
    for (const part of [`--- sample ${++done} ---\n`, prompt, bytes]) await output.write(toBytes(part));
    await output.end();
  }
  if (flags.json) console.log(JSON.stringify({ text: samples[0], samples }));
}

async function generateText(source: string, argument: string | undefined, flags: Flags): Promise<void> {
  const prompt = (await readTextInput({ flag: '--prompt', literal: flags.prompt, argument, file: flags.file })) ?? '';
  const { generate, generateStream } = await import('@entropy-moe/blt-model');
  const { maxBytes, temperature, topK, topP, seed } = flags;
  const options = { maxBytes, temperature, topK, topP, seed, stopAtEos: !flags.ignoreEos };
  const model = await openModel(source, flags);
  if (flags.samples) return generateSamples(model, prompt, options, flags);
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
    .addOption(
      new Option('--samples <n>', 'make n continuations together').argParser(integerFrom(1, 1e6)).conflicts('raw'),
    )
    .option('--ignore-eos', 'go on where the model would end the document')
    .addOption(new Option('--raw', 'write the exact bytes, for data that is not text').conflicts('json'))
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(generateText);
}
