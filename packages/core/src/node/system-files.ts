import { readFileSync } from 'node:fs';

/** A file in which Linux reports something. Empty where there is none. */
export function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
