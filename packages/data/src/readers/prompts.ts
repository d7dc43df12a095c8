import { InputError } from '@entropy-moe/core';
import { Notes } from '../common/notes.js';
import { checkChoices, checkOptions } from '../common/option-checks.js';
import type { PairFields, PairRequest, PlacedRecord, ReadOptions } from '../common/options.js';
import { readBatches } from '../formats/formats.js';
import { type ByteSource, nameOf } from '../io/byte-source.js';
import { namedColumns, namesFields } from '../pairs/layouts.js';
import type { TextMessage } from '../pairs/messages.js';
import { PairReader } from '../pairs/reader.js';
import { type FoundFile, findFiles } from '../sources/sources.js';
import { InputWalk } from './inputs.js';

/** How `readPrompts` reads a file. */
export interface PromptOptions
  extends Pick<ReadOptions, 'encoding' | 'format'>,
    Pick<PairFields, 'promptField' | 'header'> {
  /** Makes a blank line of a text a prompt too, so that the n-th prompt is the n-th line. */
  keepBlank?: boolean;
}

/**
 * Streams the prompts in a file: each line of a text that is not blank, or each record of a file of pairs or chats,
 * without its completion. A prompt of several turns is a list of messages. Where no name tells the format, as on
 * standard input, the file holds records if the first of them has a prompt. A line from a pipe is given as it comes,
 * and every prompt before a bad line is given before that is refused.
 */
export async function* readPrompts(file: string, options: PromptOptions = {}): AsyncGenerator<string | TextMessage[]> {
  checkOptions(options, ['encoding', 'format', 'promptField', 'header', 'keepBlank'], 'readPrompts');
  checkChoices(options);
  const { encoding, format, promptField, header, keepBlank } = options;
  const pairs: PairRequest = { promptField, header, promptsOnly: true };
  const columns = namesFields(pairs) ? namedColumns(pairs) : ['prompt', 'instruction'];
  const notes = new Notes();
  const reader = new PairReader(pairs, notes);

  async function* readFile(source: ByteSource, { found }: FoundFile): AsyncGenerator<string | TextMessage[]> {
    const how = {
      encoding,
      format,
      columns,
      pairs,
      keepBlank,
      lineByLine: true,
      mayBeStray: found && !format && !namesFields(pairs),
    };
    for await (const batch of readBatches(source, how)) {
      for (const record of batch as PlacedRecord[]) {
        const asked = typeof record.value === 'string' ? record.value : reader.prompt(record);
        yield typeof asked !== 'string' && asked.length === 1 && asked[0].role === 'user' ? asked[0].content : asked;
      }
    }
  }

  let found = false;
  for await (const prompt of new InputWalk(readFile, { ...options, lineByLine: true }, notes).read(
    await findFiles([file], {}, notes),
  )) {
    found = true;
    yield prompt;
  }
  if (!found) throw new InputError(`${nameOf(file)}: there is no prompt in it. Give one on each line.`);
}
