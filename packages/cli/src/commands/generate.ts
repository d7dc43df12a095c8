import type { GenerateOptions, Prompt } from '@entropy-moe/blt-model';
import { InputError, type Message, type Text, toBytes } from '@entropy-moe/core';
import { FORMATS, type PromptOptions } from '@entropy-moe/data';
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  type AnswerFlags,
  answerOptionsOf,
  assessmentFields,
  noteIfUncalibrated,
  textOrNull,
  withAnswerOptions,
} from '../answer-options.js';
import { printAnswer } from '../answer-output.js';
import { type BackendFlags, openModel } from '../backend.js';
import { jsonLine, rawOutput, textOutput } from '../byte-output.js';
import {
  backendOption,
  entropyModelOption,
  integerFrom,
  jsonOption,
  numberFrom,
  parseEscapes,
  promptFieldOption,
} from '../options.js';
import { send } from '../output.js';
import { fileOption, readTextInput } from '../text-input.js';
import { cutWarnings, warn } from '../warnings.js';
import { answerFile, converse, generateSamples } from './generate-many.js';

interface Flags
  extends BackendFlags,
    AnswerFlags,
    Omit<PromptOptions, 'keepBlank'>,
    Pick<GenerateOptions, 'maxBytes' | 'temperature' | 'topK' | 'topP' | 'seed' | 'stop'> {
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

/** The line break that ends a file or an `echo` is no part of a question. */
function withoutLineEnd(text: Text): Text {
  if (typeof text === 'string' || text.at(-1) !== 0x0a) return text;
  return text.subarray(0, text.at(-2) === 0x0d ? -2 : -1);
}

async function generateText(source: string, argument: string | undefined, flags: Flags): Promise<void> {
  const many = flags.prompts !== undefined || flags.interactive;
  if (many && argument !== undefined)
    throw new InputError('--prompts and --interactive read their own prompts. Drop the other one.');
  const answering = await answerOptionsOf(flags);
  const text = many ? '' : await readTextInput({ flag: '--prompt', literal: flags.prompt, argument, file: flags.file });
  const { complete, defaultTemperature } = await import('@entropy-moe/blt-model');
  const model = await openModel(source, flags, 'generate');
  const { template } = model.config;
  const { maxBytes, topK, topP, seed, stop, promptField, header, encoding, format } = flags;
  const temperature =
    flags.temperature ??
    (flags.best ? 0 : defaultTemperature('command', model.config, Boolean(flags.samples || topK || topP)));
  const options = { maxBytes, temperature, topK, topP, seed, stop, stopAtEos: !flags.ignoreEos, ...answering };
  if (flags.minConfidence !== undefined) noteIfUncalibrated(model);
  if (flags.system !== undefined && !template?.system) {
    throw new InputError('This model was trained without system messages, so it would not heed one. Drop --system.');
  }
  const system: Message[] = flags.system === undefined ? [] : [{ role: 'system', content: flags.system }];
  if (flags.prompts !== undefined)
    return answerFile(model, flags.prompts, { promptField, header, encoding, format }, options);
  if (flags.interactive) return converse(model, options, system);
  if (template && text === undefined) {
    throw new InputError('This model answers prompts. Give one, or use --interactive or --prompts FILE.');
  }

  const shown = template ? '' : (text ?? '');
  const prompt: Prompt = template ? [...system, { role: 'user', content: withoutLineEnd(text ?? '') }] : shown;
  if (flags.samples)
    return generateSamples(model, new Array(flags.samples).fill(prompt), options, { shown, json: flags.json });

  if (!flags.json) {
    const output = flags.raw ? rawOutput() : textOutput(true);
    if (!flags.best) await output.write(toBytes(shown));
    return void (await printAnswer(model, prompt, options, output));
  }
  const completion = await complete(model, prompt, { ...options, onWarning: warn });
  const { finishReason } = completion;
  await send(jsonLine({ text: textOrNull(completion), ...assessmentFields(completion), finishReason }));
  cutWarnings(model, completion, options).forEach(warn);
}

function parseTopP(text: string): number {
  const share = Number(text);
  if (share > 0 && share <= 1) return share;
  throw new InvalidArgumentError(
    'It must be above 0 and at most 1. For the likeliest byte alone, use --temperature 0.',
  );
}

const ONE_PROMPT = ['prompt', 'file', 'samples', 'raw'];

export function addGenerate(program: Command): void {
  const command = program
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
    .option('--header', 'the first row of a table of --prompts names its columns (default: its cells decide)')
    .option('--no-header', 'that row is a prompt')
    .addOption(new Option('--format <name>', 'of --prompts, where its name does not tell').choices(FORMATS))
    .option('--encoding <name>', 'of --prompts, if it is not UTF-8')
    .option(
      '--max-bytes <n>',
      'the most bytes to add (default: 256 for a text; an answer may be well over the longest in training)',
      integerFrom(0),
    )
    .option('--temperature <x>', '0 always takes the likeliest byte (default: 0.8, or 0 for one answer)', numberFrom(0))
    .option('--stop <text>', "end before this text, such as '\\n'; repeatable", (text, earlier: string[] = []) => [
      ...earlier,
      parseEscapes(text),
    ])
    .option('--top-k <n>', 'sample among the n likeliest bytes', integerFrom(0))
    .option('--top-p <x>', 'sample among the likeliest bytes that add up to this probability', parseTopP)
    .option('--seed <n>', 'the same seed gives the same text', integerFrom(0))
    .addOption(
      new Option('--samples <n>', 'make n continuations together').argParser(integerFrom(1, 1e6)).conflicts('raw'),
    )
    .option('--ignore-eos', 'go on where the model would end the document')
    .addOption(new Option('--raw', 'write the exact bytes, for data that is not text').conflicts('json'));
  withAnswerOptions(command, ['samples', 'raw', 'topK', 'topP'])
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(generateText);
}
