// Values as they arrive from JSON, Parquet and CSV, in which everything is a string.
import { z } from 'zod';

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const PYTHON_STRING = /dtype=[^)]*|(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")(\s*:)?/gs;

function unescapePython(source: string): string {
  return source.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** A list, or a dictionary of lists, in a CSV cell: JSON, or strings as Python and NumPy print them. */
export function parseNested(cell: unknown): unknown {
  if (ArrayBuffer.isView(cell)) return Array.from(cell as Uint8Array);
  if (typeof cell !== 'string' || !/^\s*(\[.*\]|\{.*\})\s*$/s.test(cell)) return cell;
  try {
    return JSON.parse(cell);
  } catch {
    const lists: [string, string[]][] = [['', []]];
    for (const [, single, double, colon] of cell.matchAll(PYTHON_STRING)) {
      const source = single ?? double;
      if (source === undefined) continue;
      if (colon) lists.push([source, []]);
      else lists[lists.length - 1][1].push(unescapePython(source));
    }
    return lists.length > 1 ? Object.fromEntries(lists.slice(1)) : lists[0][1];
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Keys at every depth in lower case and without spaces, hyphens or underscores: `Answer Key` is `answerkey`. */
export function foldKeys(value: unknown, depth = 0): unknown {
  if (depth > 8 || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => foldKeys(item, depth + 1));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.toLowerCase().replace(/[\s_-]/g, ''), foldKeys(item, depth + 1)]),
  );
}

export const text = z
  .union([z.string(), z.number(), z.bigint(), z.boolean()], {
    error: ({ input }) => (input == null ? 'missing' : 'must be text'),
  })
  .transform(String);

export const textList = z.preprocess(parseNested, z.array(text, 'must be a list').min(2, 'needs two or more choices'));

/** An answer in a form that can be compared: `" b"` is `B`, and a spreadsheet's `1.0` is `1`. */
export const foldAnswer = (answer: string): string =>
  answer
    .trim()
    .toUpperCase()
    .replace(/^(\d+)\.0+$/, '$1');

export const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
