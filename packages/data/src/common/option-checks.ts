import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { type DataOptions, FORMATS, type RecordOptions } from './options.js';

type AnyOptions = Omit<DataOptions, 'header'> & RecordOptions & { keepBlank?: boolean };
type OptionName = keyof AnyOptions;
type Rule = [expected: string, holds: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === 'string';
const isBoolean = (value: unknown): boolean => typeof value === 'boolean';
const isStringList = (value: unknown): boolean => Array.isArray(value) && value.every(isString);
const isOneOrMore = (value: unknown): boolean => isString(value) || (isStringList(value) && (value as []).length > 0);

/** What `readData` takes besides the options of `readDocuments`. */
export const PAIR_OPTIONS: OptionName[] = ['promptField', 'completionField', 'header', 'targets', 'compat'];

const RULES: Record<OptionName, Rule> = {
  textField: ['a string', isString],
  promptField: ['a string or a list of them', isOneOrMore],
  targets: ['a path or a list of them', isOneOrMore],
  compat: ['"0.1"', (value) => value === '0.1'],
  keepBlank: ['true or false', isBoolean],
  completionField: ['a string', isString],
  encoding: ['a string', isString],
  format: ['a string', isString],
  raw: ['true or false', isBoolean],
  separator: ['a string that is not empty', (value) => isString(value) && value !== ''],
  lines: ['true or false', isBoolean],
  exclude: ['a list of paths', isStringList],
  maxUnpackedBytes: ['a number above 0', (value) => typeof value === 'number' && value > 0],
  header: ['true, false or "auto"', (value) => isBoolean(value) || value === 'auto'],
  columns: ['a list of names', isStringList],
};

/** Refuses options other than `names`, and values of the wrong kind. Messages start with `caller`. */
export function checkOptions(options: AnyOptions, names: readonly OptionName[], caller: string): void {
  refuseUnknownOptions(options, names, caller);
  for (const name of names) {
    const [expected, holds] = RULES[name];
    if (options[name] != null && !holds(options[name])) throw new InputError(`${caller}: ${name} must be ${expected}.`);
  }
}

export function checkReadOptions(options: DataOptions, caller: string, more: OptionName[] = []): void {
  checkOptions(
    options,
    ['textField', 'encoding', 'format', 'raw', 'separator', 'lines', 'exclude', 'maxUnpackedBytes', ...more],
    caller,
  );
}

export function checkSources(sources: unknown, subject: string): void {
  if (!isStringList(sources)) throw new InputError(`${subject} must be a list of paths, such as ['a.txt'].`);
}

/** Refuses choices that a user can make on the command line, and that make no sense. */
export function checkChoices(options: AnyOptions): void {
  const { raw, encoding, format, textField = 'text', separator, lines, promptField, completionField } = options;
  if ((promptField ?? completionField) !== undefined && (raw || textField !== 'text' || separator || lines)) {
    throw new InputError(
      '--prompt-field and --completion-field read pairs, so they cannot go with --raw, --text-field, --separator or --lines. Drop one.',
    );
  }
  const reads = [promptField, completionField, options.textField, separator, options.header];
  if (options.targets && (raw || lines || (format ?? 'text') !== 'text' || reads.some((one) => one !== undefined))) {
    throw new InputError(
      '--targets pairs the lines of two text files, so it cannot go with options for fields, formats or cutting. Drop those.',
    );
  }
  if (completionField !== undefined && [promptField].flat().includes(completionField)) {
    throw new InputError('--prompt-field and --completion-field name the same field. Name two.');
  }
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new InputError(`Unknown format "${format}". The formats are: ${FORMATS.join(', ')}.`);
  }
  if (raw && (encoding || format || textField !== 'text' || separator || lines)) {
    throw new InputError(
      '--raw takes bytes as they are, so it cannot go with --encoding, --format, --text-field, --separator or --lines. Drop one.',
    );
  }
  if (separator && lines) throw new InputError('--separator and --lines both say where documents end. Drop one.');
}
