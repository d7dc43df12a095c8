import { FORMATS, type Format } from './options.js';

const EXTENSIONS = new Map<string, Format>([
  ...FORMATS.filter((format) => format !== 'fasttext').map((format): [string, Format] => [format, format]),
  ['txt', 'text'],
  ['md', 'text'],
  ['ndjson', 'jsonl'],
  ['jsonlines', 'jsonl'],
  ['tab', 'tsv'],
  ['feather', 'arrow'],
  ['xlsm', 'xlsx'],
]);

/** The format that a file's name states, in any case and under a compression suffix. */
export function formatOfName(path: string): Format | undefined {
  return EXTENSIONS.get(/\.(\w+?)(\.(gz|gzip|zst|zstd|bz2|bzip2|xz))*$/i.exec(path)?.[1].toLowerCase() ?? '');
}
