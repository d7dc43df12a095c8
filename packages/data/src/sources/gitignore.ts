import type { Ignore } from 'ignore';
import { LIMITS, tooLarge } from '../common/limits.js';

/** The rules of one `.gitignore`. */
export interface IgnoreFile {
  rules: Ignore;
  /** Turns a path within the folder being read into one within the folder of the `.gitignore`. */
  relative(inner: string): string;
}

export async function parseIgnoreRules(chunks: AsyncIterable<Buffer>, name: string): Promise<Ignore> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of chunks) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > LIMITS.ignoreFile) throw tooLarge(name, 'the file', LIMITS.ignoreFile, 'Shorten or remove it.');
  }
  const { default: ignore } = await import('ignore');
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(new TextDecoder().decode(bytes));
}

/** A folder's path ends in a slash. As in Git, the innermost file with a matching rule decides. */
export function isIgnored(inner: string, outermostFirst: readonly IgnoreFile[]): boolean {
  for (const { rules, relative } of outermostFirst.toReversed()) {
    const { ignored, unignored } = rules.test(relative(inner));
    if (ignored || unignored) return ignored;
  }
  return false;
}
