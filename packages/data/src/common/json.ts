import { InputError, messageOf } from '@entropy-moe/core';
import { printable } from './fields.js';
import { LIMITS } from './limits.js';
import { countLineBreaks } from './strings.js';
import { isObject, Numeral, orderedObject } from './values.js';

/** `JSON.parse`, with an error that names the line. `text` starts on `firstLine` of the file. */
export function parseJson(text: string, name: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = Number(/at position (\d+)/.exec(message)?.[1] ?? errorPosition(text, message));
    const line = firstLine + countLineBreaks(text.slice(0, position).trimEnd() ? text.slice(0, position) : '');
    throw brokenJson(name, line, printable(message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '')));
  }
}

/** For the messages that quote the text around an error instead of giving its position. */
function errorPosition(text: string, message: string): number {
  const quoted = /^Unexpected token '(.)', (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message);
  if (!quoted) return text.trimEnd().length;
  const [, token, cutAtStart, context] = quoted;
  return text.indexOf(context) + Math.max(0, context.indexOf(token, cutAtStart ? 10 : 0));
}

export function brokenJson(name: string, line: number, cause: string): InputError {
  return new InputError(`${name}, line ${line}: not valid JSON (${cause}). Mend or remove what is there.`);
}

/** Python writes NaN and Infinity, which JSON lacks. Outside strings they become null. */
function withoutNonFinite(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|-?\b(NaN|Infinity)\b/g, (token, word?: string) => {
    if (token === '"') inString = !inString;
    return word && !inString ? 'null' : token;
  });
}

/** As `parseJson`, and with null for the numbers that JSON lacks. */
export function parseRecord(text: string, name: string, firstLine: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJson(withoutNonFinite(text), name, firstLine);
  }
}

/** Starts a string that stands for a number, or a key that would lose its place. No file can guess it. */
const MARK = crypto.getRandomValues(new Uint32Array(4)).join('-');
const TOKEN = /\\.|"\d+"(?=\s*:)|["[\]{}]|-?\d[\d.eE+-]*/g;

function unmarked(_: string, value: unknown): unknown {
  if (typeof value === 'string') return value.startsWith(MARK) ? new Numeral(value.slice(MARK.length)) : value;
  if (!isObject(value)) return value;
  return orderedObject(Object.entries(value).map(([key, item]) => [key.replace(MARK, ''), item]));
}

/** `value`, which `text` was parsed to, but with every number spelled and every key ordered as in `text`. */
export function asWritten(value: unknown, text: string, name: string, firstLine: number): unknown {
  let inString = false;
  let depth = 0;
  const marked = text.replace(TOKEN, (token) => {
    if (token === '"') inString = !inString;
    if (inString || token === '"') return token;
    if (token[0] === '"') return `"${MARK}${token.slice(1)}`;
    if (!'[]{}'.includes(token)) return String(Number(token)) === token ? token : `"${MARK}${token}"`;
    depth += token === '[' || token === '{' ? 1 : -1;
    if (depth > LIMITS.jsonDepth) throw tooDeep(name, firstLine);
    return token;
  });
  return marked.length === text.length ? value : JSON.parse(withoutNonFinite(marked), unmarked);
}

export const tooDeep = (name: string, line: number): InputError =>
  brokenJson(name, line, `brackets nest more than ${LIMITS.jsonDepth.toLocaleString('en-US')} deep`);

/** As `parseRecord`, with numbers and keys as they are written. */
export const parseExactly = (text: string, name: string): unknown =>
  asWritten(parseRecord(text, name, 1), text, name, 1);
