// Which splitter cuts a file of text into records or documents. Its name, its start and the options decide.
import { printable, textOf } from '../common/fields.js';
import type { BatchOptions, Format, PairRequest, PlacedRecord, Splitter } from '../common/options.js';
import { isObject, keysOf } from '../common/values.js';
import { holdsPair, namesFields, pairColumns } from '../pairs/layouts.js';
import { hintFor } from './hints.js';
import { JsonSplitter } from './json/json.js';
import { JsonTable } from './json/tables.js';
import { fastTextSplitter, lineSplitter } from './lines.js';
import { plainText, RecordsOrText } from './plain-text.js';
import { chooseLayout } from './table/pair-header.js';

export const SAMPLE_LENGTH = 2 ** 16;
/** Stands for the text field where pairs are asked for, so that a list in an object is still found. */
const NO_FIELD = '\0';

const looksLikeJson = (sample: string): boolean =>
  /^\s*(\[\s*)?\{\s*"([^"\\\n]|\\.){0,200}"\s*:|^\s*\[\s*"[^\n]*"\s*[,\]]/.test(sample);

/** Names mislead here: `.json` files often hold JSON Lines, and `.jsonl` files an array or indented records. */
function hasOneRecordALine(sample: string, format: Format): boolean {
  if (/^\s*(\[|\{[ \t]*\n)/.test(sample)) return false;
  return format === 'jsonl' || /^\s*\{[^\n]*\}[ \t]*\n\s*\{/.test(sample);
}

function jsonSplitter(name: string, sample: string, format: Format, options: BatchOptions): Splitter {
  const { textField, pairs, mayBeStray } = options;
  const wantsPairs = pairs !== undefined && textField === undefined;
  const hasRows = wantsPairs && format === 'jsonl' && /^\s*\[[^{\n]*\][ \t]*\n\s*\[/.test(sample);
  const oneALine = hasRows || hasOneRecordALine(sample, format);
  const records = new JsonSplitter(name, oneALine, wantsPairs ? NO_FIELD : textField, options);
  const mayBeTable =
    (pairs ? !pairs.compat : textField !== undefined) && !oneALine && !mayBeStray && /^\s*\{/.test(sample);
  return mayBeTable ? new JsonTable(records, name, options) : records;
}

/** Undefined if the file is plain text. Without `mayBeText`, it is a table unless it is JSON. */
async function recordSplitter(
  name: string,
  sample: string,
  stated: Format | undefined,
  options: BatchOptions,
  mayBeText: boolean,
): Promise<Splitter | undefined> {
  const { pairs, columns = [], mayBeStray } = options;
  const format = stated ?? (looksLikeJson(sample) ? 'json' : undefined);
  if (format === 'json' || format === 'jsonl') return jsonSplitter(name, sample, format, options);
  if (format === 'fasttext') return fastTextSplitter(name, options);
  const isTable = format !== undefined || !mayBeText;
  const start = sample.slice(0, 4096).toLowerCase();
  const isMentioned = (field: string): boolean => start.includes(field.toLowerCase());
  if (format === 'text' || !(isTable || [...columns, ...(pairs ? pairColumns(pairs) : [])].some(isMentioned)))
    return undefined;
  const [{ CsvSplitter }, { detectLayout }] = await Promise.all([import('./csv/csv.js'), import('./csv/layout.js')]);
  const whole = sample.length < SAMPLE_LENGTH ? `${sample}\n` : sample;
  const layout = chooseLayout(
    (how) => detectLayout(whole, format === 'tsv' ? '\t' : ',', how),
    options,
    isTable && !mayBeStray,
  );
  return isTable || layout.certain ? new CsvSplitter(name, layout, options) : undefined;
}

/** Prompts are lines, unless the file's name, the user or its first record says otherwise. */
async function promptSplitter(
  name: string,
  sample: string,
  stated: Format | undefined,
  options: BatchOptions & { pairs: PairRequest },
): Promise<Splitter> {
  const lines = (): Splitter => lineSplitter(name, (line) => (options.keepBlank || /\S/.test(line) ? line : undefined));
  const records = await recordSplitter(name, sample, stated, options, true);
  if (!records) return lines();
  const hasPrompt = ({ value }: PlacedRecord): boolean => isObject(value) && holdsPair(keysOf(value), options.pairs);
  return stated && !options.mayBeStray ? records : new RecordsOrText(records, hasPrompt, lines);
}

export async function chooseSplitter(
  name: string,
  sample: string,
  stated: Format | undefined,
  options: BatchOptions,
): Promise<Splitter> {
  const { textField, pairs, mayBeStray, notes } = options;
  if (pairs?.promptsOnly && !namesFields(pairs)) return promptSplitter(name, sample, stated, { ...options, pairs });
  const isTable = textField === undefined;
  const records = await recordSplitter(
    name,
    sample,
    stated === 'text' && isTable ? undefined : stated,
    options,
    !isTable,
  );
  if (!records) {
    const json = hasOneRecordALine(sample, 'json') ? 'jsonl' : 'json';
    const seemsRecords = !options.format && (await recordSplitter(name, sample, undefined, options, true));
    const hint = hintFor(name, sample, seemsRecords ? (looksLikeJson(sample) ? json : 'csv') : undefined, options);
    if (hint) notes?.add('hints on formats', hint);
    return plainText();
  }
  if (!mayBeStray || textField === undefined) return records;
  const hasText = (first: PlacedRecord): boolean => typeof textOf(first, textField) === 'string';
  return new RecordsOrText(records, hasText, () => {
    const sentence = `Read ${name} as plain text, since it has no records with a "${printable(textField)}" field.`;
    notes?.add('files read as plain text', sentence);
    return plainText();
  });
}
