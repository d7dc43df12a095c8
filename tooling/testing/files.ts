import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

type Content = string | Uint8Array;

export interface ScratchFiles {
  /** A new folder that holds these files, by relative path. */
  folder(files: Record<string, Content>): string;
  /** A file in a new folder of its own. */
  file(name: string, content: Content): string;
}

/** Writes temporary files, which are removed when the calling suite ends. */
export function scratchFiles(): ScratchFiles {
  const folders: string[] = [];
  afterAll(() => {
    for (const path of folders) rmSync(path, { recursive: true, force: true });
  });
  function folder(files: Record<string, Content>): string {
    const root = mkdtempSync(join(tmpdir(), 'entropy-moe-test-'));
    folders.push(root);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    }
    return root;
  }
  return { folder, file: (name, content) => join(folder({ [name]: content }), name) };
}
