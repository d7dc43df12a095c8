import { isUtf8 } from 'node:buffer';
import { InputError } from '@entropy-moe/core';
import { printable } from '../common/fields.js';
import type { Notes } from '../common/notes.js';
import { countLineBreaks } from '../common/strings.js';
import type { ByteSource } from './byte-source.js';
import { type Decoder, otherDecoder, unlessUtf8, utf8Decoder, wholeCharactersEnd } from './decoders.js';

/** A file that holds no text. It is an error when named, and is passed over when found in a folder. */
export class BinaryFileError extends InputError {
  constructor(
    readonly file: string,
    readonly kind: string,
  ) {
    super(`${file}: this is ${kind}, not text. Unpack or convert it, or pass --raw to take its bytes as they are.`);
  }
}

/** V8 enlarges its heap by how much survives each collection, so short strings keep the peak flat. */
const DECODE_BYTES = 2 ** 13;

const SIGNATURES: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive, or a document or package in that form'],
  [/^d0cf11e0/, 'an Office document'],
  [/^255044462d/, 'a PDF document'],
  // The length of a JSON header, which is long enough to pass for text.
  [/^.{8}000000007b22/, 'a safetensors file'],
  [/^04224d18/, 'an LZ4 archive'],
  [/^526172211a07/, 'a RAR archive'],
  [/^377abcaf271c/, 'a 7z archive'],
  [/^.{514}7573746172(00|202000)/, 'a tar archive'],
  [/^(89504e47|ffd8ff|474946383[79]61)/, 'an image'],
];

const BYTE_ORDER_MARKS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^fffe/, 'utf-16le'],
  [/^feff/, 'utf-16be'],
];

/** UTF-16 without a byte-order mark shows as zeros in every other byte of its spaces, digits and Latin letters. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < Math.max(2, head.length / 20, 10 * Math.min(even, odd))) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Control characters other than tabs, line and page breaks, bells, backspaces and terminal escapes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const CONTROLS = /[^\x07-\r\x1b -\uffff]/g;

function looksBinary(text: string): boolean {
  const zeros = text.split('\0').length - 1;
  return zeros > text.length / 100 || (text.match(CONTROLS)?.length ?? 0) > Math.max(2, text.length / 20);
}

const isUtf8Name = (encoding: string): boolean => /^utf-?8(-sig)?$/i.test(encoding);
const isWide = (encoding: string): boolean => /^(utf-?(16|32)|ucs)/i.test(encoding);

/** Words in UTF-16 or UTF-32 have zeros in the spaces between them. */
function isNarrowText(head: Buffer): boolean {
  const text = head.toString('latin1');
  return (
    isUtf8(head.subarray(0, wholeCharactersEnd(head))) && text.search(CONTROLS) < 0 && / .* |[\xc2-\xf4]/s.test(text)
  );
}

async function chooseDecoder(
  { head, name }: ByteSource,
  requested: string | undefined,
  note: (sentence: string) => void,
): Promise<Decoder> {
  const hex = head.toString('hex', 0, 300);
  const kind = SIGNATURES.find(([signature]) => signature.test(hex))?.[1];
  if (kind) throw new BinaryFileError(name, kind);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => mark.test(hex))?.[1];
  const encoding = marked ?? requested ?? unmarkedUtf16(head) ?? 'utf-8';
  const create = async (): Promise<Decoder> => (isUtf8Name(encoding) ? utf8Decoder() : otherDecoder(encoding));
  if (looksBinary(isWide(encoding) ? (await create())(head).text : head.toString('latin1')))
    throw new BinaryFileError(name, 'binary data');
  if (marked || !requested || isUtf8Name(requested)) return create();
  const onUtf8 = (): void => note(`Read ${name} as UTF-8, which it is, and not as ${printable(requested)}.`);
  if (!isWide(requested)) return unlessUtf8(await create(), onUtf8);
  if (!isNarrowText(head)) return create();
  onUtf8();
  return utf8Decoder();
}

/** What switches ISO-2022-JP to two-byte characters. All its bytes are ASCII, so it passes for UTF-8. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape is what it looks for
const JIS_ESCAPE = /\x1b\$[@B]/;

/** The text of a source in chunks of whole characters, without a byte-order mark and with `\n` for every line end. */
export async function* decodeText(source: ByteSource, encoding?: string, notes?: Notes): AsyncGenerator<string> {
  const note = (sentence: string): void => notes?.add('notes on encodings', sentence);
  const decoder = await chooseDecoder(source, encoding, note);
  let sawJis = false;
  let line = 1;
  let atStart = true;
  let afterReturn = false;
  /** The text before a fault still comes. */
  function* decode(chunk?: Buffer): Generator<string> {
    const { text: decoded, fault } = decoder(chunk);
    const skip = (atStart && decoded[0] === '\ufeff') || (afterReturn && decoded[0] === '\n');
    let text = skip ? decoded.slice(1) : decoded;
    if (decoded) [atStart, afterReturn] = [false, decoded.endsWith('\r')];
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
    line += countLineBreaks(text);
    if (!sawJis && text.includes('\x1b$') && JIS_ESCAPE.test(text)) {
      sawJis = true;
      note(`${source.name} holds the escape codes of ISO-2022-JP. To decode them, pass --encoding iso-2022-jp.`);
    }
    if (text) yield text;
    if (!fault) return;
    if (encoding && !isUtf8Name(encoding) && fault.endsWith('UTF-8')) {
      throw new InputError(
        `${source.name}, line ${line}: ${fault}, though the file starts as UTF-8. Save all of it in one encoding.`,
      );
    }
    throw new InputError(
      `${source.name}, line ${line}: ${fault}. Name the file's encoding with --encoding (such as windows-1252), or save it as UTF-8.`,
    );
  }
  for await (const chunk of source.chunks) {
    for (let at = 0; at < chunk.length; at += DECODE_BYTES) yield* decode(chunk.subarray(at, at + DECODE_BYTES));
  }
  yield* decode();
}
