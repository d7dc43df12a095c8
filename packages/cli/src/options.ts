// Options and argument parsers that several commands share.
import type { Overrides } from '@entropy-moe/core';
import { type DataOptions, FORMATS, type ReadOptions } from '@entropy-moe/data';
import { type Command, InvalidArgumentError, Option } from 'commander';

/** A parser for numbers from `least` to `most`. */
export function numberFrom(least: number, most = Number.POSITIVE_INFINITY): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isFinite(value) && value >= least && value <= most) return value;
    const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of ${least} or more`;
    throw new InvalidArgumentError(`It must be a number ${range}.`);
  };
}

/** A parser for whole numbers from `least` to `most`. */
export function integerFrom(least: number, most?: number): (text: string) => number {
  return (text) => {
    const value = numberFrom(least, most)(text);
    if (!Number.isSafeInteger(value)) throw new InvalidArgumentError('It must be a whole number.');
    return value;
  };
}

export const jsonOption = (): Option => new Option('--json', 'print the result as one JSON value');

export const backendOption = (): Option =>
  new Option('--backend <name>', 'where to compute')
    .choices(['auto', 'native', 'wasm', 'webgpu', 'cuda', 'cpu'])
    .default('auto');

export const precisionOption = (usual: string): Option =>
  new Option(
    '--precision <name>',
    `of the matrix products; auto is bfloat16 where that is faster (default: ${usual})`,
  ).choices(['auto', 'float32', 'bfloat16']);

export const entropyModelOption = (): Option =>
  new Option('--entropy-model <model>', "for a model in Meta's layout: the folder or Hub name of its entropy model");

/** `key=value`. A value is JSON if it parses as such, and a string otherwise. */
export function parseSetting(text: string): Overrides {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('Write it as key=value.');
  try {
    return { [key]: JSON.parse(value) };
  } catch {
    return { [key]: value };
  }
}

export function setOption(): Option {
  return new Option('--set <key=value>', 'change one setting, such as global.layers=4; repeatable').argParser(
    (text: string, earlier: Overrides = {}): Overrides => ({ ...earlier, ...parseSetting(text) }),
  );
}

const SIZE_UNITS = ['', 'k', 'm', 'g', 't'];

/** Bytes from a size such as `500M` or `20GiB`. Each unit is 1,024 of the one before. */
function parseSize(text: string): number {
  const [, amount, unit] = /^\s*([\d.]+)\s*([kmgt]?)(?:i?b)?\s*$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** SIZE_UNITS.indexOf(unit?.toLowerCase()));
  if (Number.isFinite(bytes) && bytes >= 1) return bytes;
  throw new InvalidArgumentError('It must be a size such as 500M or 20G.');
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', '\\': '\\' };

/** Line breaks are hard to type in a shell, so `\n` and the like stand for them. */
export function parseEscapes(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);
}

/** The flags of `withDataOptions`. */
export interface DataFlags extends Omit<ReadOptions, 'exclude' | 'maxUnpackedBytes'> {
  maxUnpacked?: number;
}

export function withDataOptions(command: Command): Command {
  return command
    .option('--text-field <name>', 'the field or column that holds the text (default: text)')
    .option('--encoding <name>', 'the encoding of files that are not UTF-8, such as latin1')
    .option('--raw', "take each file's bytes exactly as they are")
    .addOption(new Option('--format <name>', 'the format, where the file name does not tell').choices(FORMATS))
    .option('--separator <text>', "what ends a document, such as '<|endoftext|>' or '\\n\\n'", parseEscapes)
    .option('--lines', 'make each line a document')
    .option(
      '--max-unpacked <size>',
      'what one archive may unpack to (default: 1G, or 100 times its size if more)',
      parseSize,
    );
}

/** The flags of `withPairOptions`. */
export interface PairFlags extends Pick<DataOptions, 'promptField' | 'completionField' | 'header' | 'targets'> {
  valTargets?: string[];
}

const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds `--plugin`, and loads those modules before the command runs. */
export function withPlugins(command: Command): void {
  command.option('--plugin <file>', 'a JavaScript module that registers routers; repeatable', repeatable);
  command.hook('preAction', async () => {
    const { plugin } = command.opts<{ plugin?: string[] }>();
    if (plugin) await (await import('@entropy-moe/blt-model/node')).loadPlugins(plugin);
  });
}

export const promptFieldOption = (): Option =>
  new Option(
    '-P, --prompt-field <name>',
    'the field that holds the prompt, or its column from 1; repeatable (default: prompt, or another usual name)',
  ).argParser(repeatable);

/** A command that already has `--val` gets `--val-targets` too. */
export function withPairOptions(command: Command): Command {
  command
    .addOption(promptFieldOption())
    .option(
      '-C, --completion-field <name>',
      'the field that holds the completion, or its column from 1 (default: completion, or another usual name)',
    )
    .option('--header', "a table's first row names its columns (default: its cells decide)")
    .option('--no-header', "a table's first row is an example")
    .option(
      '--targets <file>',
      "a file whose lines are the completions of the data's lines; one for each file",
      repeatable,
    );
  const hasVal = command.options.some(({ long }) => long === '--val');
  return hasVal ? command.option('--val-targets <file>', 'the same for --val', repeatable) : command;
}

export function dataOptionsOf(flags: DataFlags & PairFlags): DataOptions & Pick<PairFlags, 'valTargets'> {
  const { promptField, completionField, header, targets, valTargets } = flags;
  return { ...readOptionsOf(flags), promptField, completionField, header, targets, valTargets };
}

export function readOptionsOf(flags: DataFlags): ReadOptions {
  const { textField, encoding, raw, format, separator, lines, maxUnpacked } = flags;
  return { textField, encoding, raw, format, separator, lines, maxUnpackedBytes: maxUnpacked };
}
