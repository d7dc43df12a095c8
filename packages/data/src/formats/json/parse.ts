import { InputError, messageOf } from '@entropy-moe/core';
import { printable } from '../../common/fields.js';
import { countLineBreaks } from '../../common/streams.js';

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
