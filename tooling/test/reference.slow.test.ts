import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { referenceFiles } from '../reference/pages.js';
import { ROOT } from '../workspace.js';

test('every export has a doc comment or is internal, and the reference and the API report are current', () => {
  const { files, undocumented } = referenceFiles();
  expect(undocumented).toEqual([]);
  expect(files.get('docs/reference/entropy-moe.md')).toContain('### trainOnPairs');
  for (const [path, text] of files)
    expect(readFileSync(join(ROOT, path), 'utf8'), `${path}: run npm run reference`).toBe(text);
});
