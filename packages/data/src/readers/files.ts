import { parseJson } from '../common/json.js';
import { LIMITS, tooLarge } from '../common/limits.js';
import { checkChoices, checkOptions } from '../common/option-checks.js';
import type { PlacedRecord, ReadOptions, RecordOptions } from '../common/options.js';
import { readBatches } from '../formats/formats.js';
import { nameOf, openBytes } from '../io/byte-source.js';
import { decodeText } from '../io/decode.js';

/** Streams the rows of a file of records or a table. The cells of CSV, TSV and xlsx are strings. */
export async function* readRecords(file: string, options: RecordOptions = {}): AsyncIterable<PlacedRecord> {
  checkOptions(options, ['encoding', 'format', 'header', 'columns', 'maxUnpackedBytes'], 'readRecords');
  checkChoices(options);
  const source = await openBytes(file, options.maxUnpackedBytes);
  try {
    // Text comes in parts only to a caller that names a text field.
    for await (const batch of readBatches(source, options)) yield* batch as PlacedRecord[];
  } finally {
    await source.close();
  }
}

/** A small file as a string, unpacked and decoded, with `\n` for every line end. No final line break is added. */
export async function readTextFile(file: string, options: Pick<ReadOptions, 'encoding'> = {}): Promise<string> {
  checkOptions(options, ['encoding'], 'readTextFile');
  const source = await openBytes(file);
  try {
    let text = '';
    for await (const chunk of decodeText(source, options.encoding)) {
      text += chunk;
      if (text.length > LIMITS.wholeFile)
        throw tooLarge(source.name, 'the file', LIMITS.wholeFile, 'Check that it is the right one.');
    }
    return text;
  } finally {
    await source.close();
  }
}

/** The value in a small JSON file, decoded as by `readTextFile`. */
export async function readJsonFile(file: string, options: Pick<ReadOptions, 'encoding'> = {}): Promise<unknown> {
  checkOptions(options, ['encoding'], 'readJsonFile');
  return parseJson(await readTextFile(file, options), nameOf(file));
}
