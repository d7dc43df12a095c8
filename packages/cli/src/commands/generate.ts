import type { BltModel, GenerateOptions, Prompt } from '@entropy-moe/blt-model';
import { InputError, type Message, type Text, toBytes } from '@entropy-moe/core';
import { FORMATS, type PromptOptions } from '@entropy-moe/data';
import { type Command, Option } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import { rawOutput, textOutput } from '../byte-output.js';
import {
  backendOption,
  entropyModelOption,
  integerFrom,
  jsonOption,
  numberFrom,
  parseEscapes,
  promptFieldOption,
} from '../options.js';
import { fileOption, readTextInput } from '../text-input.js';
import { answerFile, converse } from './generate-many.js';

const USUAL_TEMPERATURE = 0.8;

interface Flags extends BackendFlags, PromptOptions, Omit<GenerateOptions, 'stopAtEos'> {
  prompts?: string;
  interactive?: boolean;
  system?: string;
  prompt?: string;
  file?: string;
  samples?: number;
  raw?: boolean;
  ignoreEos?: boolean;
  json?: boolean;
}

/** Several continuations of one prompt, each printed when it and those before it are done. `shown` goes before each. */
async function generateSamples(
  model: BltModel,
  [prompt, shown]: [Prompt, Text],
  options: GenerateOptions,
  flags: Flags,
): Promise<void> {
  const { generateBatch } = await import('@entropy-moe/blt-model');
  const samples: string[] = [];
  let done = 0;
  for await (const bytes of generateBatch(model, new Array(flags.samples).fill(prompt), options)) {
    if (flags.json) {
      // As in `generate`, the prompt may stop inside a character, and one that is cut short is left out.
      const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
      decoder.decode(toBytes(shown), { stream: true });
      samples.push(decoder.decode(bytes, { stream: true }));
      continue;
    }
    const output = textOutput();
    for (const part of [`--- sample ${++done} ---\n`, shown, bytes]) await output.write(toBytes(part));
    await output.end();
  }
  if (flags.json) console.log(JSON.stringify({ text: samples[0], samples }));
}

/** The line break that ends a file or an `echo` is no part of a question. */
function withoutLineEnd(text: Text): Text {
  if (typeof text === 'string' || text.at(-1) !== 0x0a) return text;
  return text.subarray(0, text.at(-2) === 0x0d ? -2 : -1);
}

async function generateText(source: string, argument: string | undefined, flags: Flags): Promise<void> {
  const many = flags.prompts !== undefined || flags.interactive;
  if (many && argument !== undefined)
    throw new InputError('--prompts and --interactive read their own prompts. Drop the other one.');
  const text = many ? '' : await readTextInput({ flag: '--prompt', literal: flags.prompt, argument, file: flags.file });
  const { generate, generateStream } = await import('@entropy-moe/blt-model');
  const model = await openModel(source, flags, 'generate');
  const { template } = model.config;
  const { maxBytes, topK, topP, seed, stop, promptField, encoding, format } = flags;
  const temperature = flags.temperature ?? (template && !(flags.samples || topK || topP) ? 0 : USUAL_TEMPERATURE);
  const options = { maxBytes, temperature, topK, topP, seed, stop, stopAtEos: !flags.ignoreEos };
  if (flags.system !== undefined && !template?.system) {
    throw new InputError('This model was trained without system messages, so it would not heed one. Drop --system.');
  }
  const system: Message[] = flags.system === undefined ? [] : [{ role: 'system', content: flags.system }];
  if (flags.prompts !== undefined) return answerFile(model, flags.prompts, { promptField, encoding, format }, options);
  if (flags.interactive) return converse(model, options, system);
  if (template && text === undefined) {
    throw new InputError('This model answers prompts. Give one, or use --interactive or --prompts FILE.');
  }

  const shown = template ? '' : (text ?? '');
  const prompt: Prompt = template ? [...system, { role: 'user', content: withoutLineEnd(text ?? '') }] : shown;
  if (flags.samples) return generateSamples(model, [prompt, shown], options, flags);
  if (flags.json) return console.log(JSON.stringify({ text: await generate(model, prompt, options) }));

  const output = flags.raw ? rawOutput() : textOutput();
  await output.write(toBytes(shown));
  for await (const { byte } of generateStream(model, prompt, options)) await output.write(Uint8Array.of(byte));
  await output.end();
}

const ONE_PROMPT = ['prompt', 'file', 'samples', 'raw'];

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('continue a prompt, or answer it if the model was trained on pairs')
    .argument('<model>', 'a model folder or Hub name')
    .argument('[prompt]', 'a text, a file, or - for standard input (default: what is piped in)')
    .option('--prompt <text>', 'the text to continue, even if a file has that name')
    .addOption(fileOption())
    .option('--system <text>', 'a system message, for a model that was trained with them')
    .addOption(
      new Option('-i, --interactive', 'answer each line that is typed').conflicts([...ONE_PROMPT, 'json', 'prompts']),
    )
    .addOption(
      new Option('--prompts <file>', 'answer each line or record of a file, and write JSONL').conflicts([
        ...ONE_PROMPT,
        'system',
      ]),
    )
    .addOption(promptFieldOption())
    .addOption(new Option('--format <name>', 'of --prompts, where its name does not tell').choices(FORMATS))
    .option('--encoding <name>', 'of --prompts, if it is not UTF-8')
    .option('--max-bytes <n>', 'the most bytes to add', integerFrom(0), 256)
    .option(
      '--temperature <x>',
      `0 always takes the likeliest byte (default: ${USUAL_TEMPERATURE}, or 0 for one answer)`,
      numberFrom(0),
    )
    .option('--stop <text>', "end before this text, such as '\\n'; repeatable", (text, earlier: string[] = []) => [
      ...earlier,
      parseEscapes(text),
    ])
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
