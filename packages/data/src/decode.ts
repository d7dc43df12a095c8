import { isUtf8 } from 'node:buffer';
import { InputError } from '@entropy-moe/core';
import type { ByteSource } from './bytes.js';
import { countLineBreaks, endsInHighSurrogate } from './streams.js';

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
  [/^504b0304/, 'a zip archive or an Office document'],
  [/^d0cf11e0/, 'an Office document'],
  [/^255044462d/, 'a PDF document'],
  [/^425a683.314159/, 'a bzip2 archive'],
  [/^fd377a585a00/, 'an xz archive'],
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

/** Decodes the next chunk, or with no chunk what is held back. With `fault`, `text` is what comes before it. */
type Decoder = (chunk?: Buffer) => { text: string; fault?: string };

/** Where the last character starts if it may be incomplete, else the length. */
function wholeCharactersEnd(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

function firstInvalidByte(bytes: Buffer): number {
  let at = 0;
  while (at < bytes.length) {
    const length = bytes[at] < 0x80 ? 1 : bytes[at] < 0xe0 ? 2 : bytes[at] < 0xf0 ? 3 : 4;
    if (!isUtf8(bytes.subarray(at, at + length))) break;
    at += length;
  }
  return at;
}

function utf8Decoder(): Decoder {
  let held: Buffer = Buffer.alloc(0);
  let offset = 0;
  return (chunk) => {
    const joined = chunk && held.length > 0 ? Buffer.concat([held, chunk]) : (chunk ?? held);
    const bytes = chunk ? joined.subarray(0, wholeCharactersEnd(joined)) : joined;
    if (!isUtf8(bytes)) {
      const at = firstInvalidByte(bytes);
      const fault = `byte 0x${bytes[at].toString(16).toUpperCase()} at byte offset ${offset + at} is not valid UTF-8`;
      return { text: bytes.toString('utf8', 0, at), fault };
    }
    held = joined.subarray(bytes.length);
    offset += bytes.length;
    return { text: bytes.toString() };
  };
}

async function otherDecoder(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import('iconv-lite');
  const unknown = new InputError(
    `Unknown encoding "${encoding}". Give --encoding a name such as utf-8, utf-16le, windows-1252, latin1, shift_jis or gbk.`,
  );
  if (!iconv.encodingExists(encoding) || /^(hex|base64)$/i.test(encoding)) throw unknown;
  const decoder = iconv.getDecoder(encoding);
  // UTF-16 passes a broken pair through; the other decoders put U+FFFD for what they cannot read.
  const invalid = /^(utf-?16|ucs-?2)/i.test(encoding) ? /\p{Surrogate}/u : /\ufffd/;
  const unitBytes = /^(utf-?16|ucs-?2)/i.test(encoding) ? 2 : 1;
  let held = '';
  let bytes = 0;
  return (chunk) => {
    bytes += chunk?.length ?? 0;
    let text = held + (chunk ? decoder.write(chunk) : (decoder.end() ?? ''));
    held = chunk && endsInHighSurrogate(text) ? text.slice(-1) : '';
    text = text.slice(0, text.length - held.length);
    const at = !chunk && bytes % unitBytes !== 0 ? text.length : text.search(invalid);
    return at < 0 ? { text } : { text: text.slice(0, at), fault: `the bytes are not valid ${encoding}` };
  };
}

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

async function chooseDecoder({ head, name }: ByteSource, requested?: string): Promise<Decoder> {
  const hex = head.toString('hex', 0, 300);
  const kind = SIGNATURES.find(([signature]) => signature.test(hex))?.[1];
  if (kind) throw new BinaryFileError(name, kind);
  const encoding =
    BYTE_ORDER_MARKS.find(([mark]) => mark.test(hex))?.[1] ?? requested ?? unmarkedUtf16(head) ?? 'utf-8';
  const create = async (): Promise<Decoder> =>
    /^utf-?8(-sig)?$/i.test(encoding) ? utf8Decoder() : otherDecoder(encoding);
  const isWide = /^(utf-?(16|32)|ucs)/i.test(encoding);
  if (looksBinary(isWide ? (await create())(head).text : head.toString('latin1')))
    throw new BinaryFileError(name, 'binary data');
  return create();
}

/** The text of a source in chunks of whole characters, without a byte-order mark and with `\n` for every line end. */
export async function* decodeText(source: ByteSource, encoding?: string): AsyncGenerator<string> {
  const decoder = await chooseDecoder(source, encoding);
  let line = 1;
  let atStart = true;
  let afterReturn = false;
  function decode(chunk?: Buffer): string {
    const { text: decoded, fault } = decoder(chunk);
    const skip = (atStart && decoded[0] === '\ufeff') || (afterReturn && decoded[0] === '\n');
    let text = skip ? decoded.slice(1) : decoded;
    if (decoded) [atStart, afterReturn] = [false, decoded.endsWith('\r')];
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
    line += countLineBreaks(text);
    if (!fault) return text;
    throw new InputError(
      `${source.name}, line ${line}: ${fault}. Name the file's encoding with --encoding (such as windows-1252), or save it as UTF-8.`,
    );
  }
  for await (const chunk of source.chunks) {
    for (let at = 0; at < chunk.length; at += DECODE_BYTES) {
      const text = decode(chunk.subarray(at, at + DECODE_BYTES));
      if (text) yield text;
    }
  }
  const rest = decode();
  if (rest) yield rest;
}
