// Decoders that stop at the first byte they cannot read, so that no text is garbled without a word.
import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '@entropy-moe/core';
import { printable } from '../common/fields.js';
import { endsInHighSurrogate } from '../common/strings.js';

const EVIDENCE_BYTES = 2 ** 20;

/** Decodes the next chunk, or with no chunk what is held back. With `fault`, `text` is what comes before it. */
export type Decoder = (chunk?: Buffer) => { text: string; fault?: string };

/** Where the last character starts if it may be incomplete, else the length. */
export function wholeCharactersEnd(bytes: Buffer): number {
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

/** `start` is the offset in the file of the first byte that it is given. */
export function utf8Decoder(start = 0): Decoder {
  let held: Buffer = Buffer.alloc(0);
  let offset = start;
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

/** iconv-lite lacks the encodings that switch state, such as ISO-2022-JP, and the platform has them. */
async function libraryDecoder(encoding: string): Promise<{ write(chunk: Buffer): string; end(): string | undefined }> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding) && !/^(hex|base64)$/i.test(encoding)) return iconv.getDecoder(encoding);
  try {
    const decoder = new TextDecoder(encoding.replace(/^iso[-_]?2022[-_]?jp$/i, 'iso-2022-jp'));
    return { write: (chunk) => decoder.decode(chunk, { stream: true }), end: () => decoder.decode() };
  } catch {
    throw new InputError(
      `Unknown encoding "${printable(encoding)}". Give --encoding a name such as utf-8, utf-16le, windows-1252, latin1, shift_jis or gbk.`,
    );
  }
}

export async function otherDecoder(encoding: string): Promise<Decoder> {
  const decoder = await libraryDecoder(encoding);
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

/**
 * Decodes with `legacy` unless the file turns out to be UTF-8, which text in another encoding almost never is by chance.
 * The first byte outside ASCII and those that follow it decide.
 */
export function unlessUtf8(legacy: Decoder, onUtf8: () => void): Decoder {
  let chosen: Decoder | undefined;
  let asciiBytes = 0;
  const held: Buffer[] = [];
  let heldBytes = 0;
  return (chunk) => {
    if (chosen) return chosen(chunk);
    if (heldBytes === 0 && (!chunk || isAscii(chunk))) {
      asciiBytes += chunk?.length ?? 0;
      return legacy(chunk);
    }
    if (chunk) {
      held.push(chunk);
      heldBytes += chunk.length;
      if (heldBytes < EVIDENCE_BYTES) return { text: '' };
    }
    const bytes = Buffer.concat(held.splice(0));
    const isValid = isUtf8(chunk ? bytes.subarray(0, wholeCharactersEnd(bytes)) : bytes);
    if (isValid) onUtf8();
    chosen = isValid ? utf8Decoder(asciiBytes) : legacy;
    const decoded = chosen(bytes);
    if (chunk || decoded.fault) return decoded;
    const { text, fault } = chosen();
    return { text: decoded.text + text, fault };
  };
}
