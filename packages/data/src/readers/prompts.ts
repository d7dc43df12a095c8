import { InputError } from '@entropy-moe/core';
import { checkOptions } from '../common/option-checks.js';
import type { PairFields, ReadOptions } from '../common/options.js';
import { nameOf } from '../io/byte-source.js';
import { messagesOf, pairColumns, type TextMessage } from '../pairs/pairs.js';
import { formatOfName } from '../sources/file-names.js';
import { readDocuments } from './documents.js';
import { readRecords } from './files.js';

export type PromptOptions = Pick<ReadOptions, 'encoding' | 'format'> & Pick<PairFields, 'promptField'>;

async function* linesOf(file: string, encoding?: string): AsyncGenerator<string> {
  let parts: Uint8Array[] = [];
  for await (const { bytes, last } of readDocuments([file], { encoding, format: 'text', lines: true })) {
    parts.push(bytes);
    if (!last) continue;
    yield Buffer.concat(parts).toString();
    parts = [];
  }
}

async function* promptsOfRecords(file: string, options: PromptOptions): AsyncGenerator<string | TextMessage[]> {
  const { encoding, format, promptField } = options;
  for await (const record of readRecords(file, { encoding, format, columns: pairColumns({ promptField }) })) {
    if (typeof record.value === 'string') {
      yield record.value;
      continue;
    }
    const messages = messagesOf(record, { promptField }, false);
    const asked = messages.slice(0, messages.findLastIndex(({ role }) => role !== 'assistant') + 1);
    yield asked.length === 1 && asked[0].role === 'user' ? asked[0].content : asked;
  }
}

/**
 * Streams the prompts in a file: each line of a text that is not blank, or each record of a file of pairs or chats,
 * without its completion. A prompt of several turns is a list of messages.
 */
export async function* readPrompts(file: string, options: PromptOptions = {}): AsyncGenerator<string | TextMessage[]> {
  checkOptions(options, ['encoding', 'format', 'promptField'], 'readPrompts');
  const isText = (options.format ?? formatOfName(file) ?? 'text') === 'text' && options.promptField === undefined;
  let found = false;
  for await (const prompt of isText ? linesOf(file, options.encoding) : promptsOfRecords(file, options)) {
    found = true;
    yield prompt;
  }
  if (!found) throw new InputError(`${nameOf(file)}: there is no prompt in it. Give one on each line.`);
}
