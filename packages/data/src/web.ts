// Pairs from one file that is in memory, read by the rules of `readData`. It needs nothing of Node's.
import { InputError } from '@entropy-moe/core';
import { formatOfName } from './common/extensions.js';
import { printable } from './common/fields.js';
import { Notes } from './common/notes.js';
import type { PairFields } from './common/options.js';
import { countLineBreaks } from './common/strings.js';
import { isObject, keysOf } from './common/values.js';
import { chooseSplitter, SAMPLE_LENGTH } from './formats/splitters.js';
import { holdsPair, layoutOf, namedColumns, namesFields } from './pairs/layouts.js';
import type { TextMessage } from './pairs/messages.js';
import { fieldsOf, PairReader } from './pairs/reader.js';

/** What `readPairsFromFile` found. */
export interface PairFile {
  /** Each can go to `trainOnPairs`. There are none if the fields have no usual names and were not named. */
  pairs: { messages: TextMessage[] }[];
  /** Those of the first record. Columns without a header are numbered from 1. */
  fields: string[];
  /** The fields that the prompt and the completion came from. A chat has neither. */
  promptFields: string[];
  completionField?: string;
  /** Sentences for the user, as from `readData`. */
  notes: string[];
  warnings: string[];
}

const MARKS: Record<string, string> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };

function decode(bytes: Uint8Array, name: string): string {
  const encoding = MARKS[bytes.subarray(0, 2).join()] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw new InputError(`${name}: this is not text. Save it as CSV or JSON Lines, in UTF-8.`);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = 1 + countLineBreaks(text.slice(0, text.indexOf('\ufffd')));
    throw new InputError(
      `${name}, line ${line}: the bytes are not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
    );
  }
  return text;
}

/** Reads prompts with completions, or chats, from a CSV, TSV, JSON or JSON Lines file, in a page or in Node. */
export async function readPairsFromFile(file: File, request: PairFields = {}): Promise<PairFile> {
  const name = printable(file.name);
  const text = decode(new Uint8Array(await file.arrayBuffer()), name);
  const notes = new Notes();
  const stated = formatOfName(file.name);
  const options = { columns: namesFields(request) ? namedColumns(request) : ['text'], pairs: request, notes };
  const splitter = await chooseSplitter(name, text.slice(0, SAMPLE_LENGTH), stated, options);
  const records = [...splitter.push(text), ...splitter.end()].filter((item) => 'place' in item);
  const first = fieldsOf(records[0]?.value);
  const fields = isObject(first) ? keysOf(first) : [];
  const found = { fields, notes: notes.sentences, warnings: notes.warnings };
  if (!namesFields(request) && !holdsPair(fields, request)) {
    if (fields.length >= 2) return { ...found, pairs: [], promptFields: [] };
    const problem = records.length === 0 ? 'it holds no examples' : 'its records have fewer than two fields';
    throw new InputError(`${name}: ${problem}. Each example needs a prompt and an answer.`);
  }
  const { read } = new PairReader(request, notes);
  const pairs = records
    .map((record) => ({ messages: read(record, name) }))
    .filter(({ messages }) => messages.length > 0);
  notes.summarize();
  if (pairs.length === 0) throw new InputError(`${name}: no example has an answer. ${notes.sentences.join(' ')}`);
  const { prompt, completion } = layoutOf(fields, request);
  return { ...found, pairs, promptFields: prompt, completionField: completion };
}
