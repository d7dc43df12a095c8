import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { type DataOptions, listOf } from '../corpus/split.js';

/** Refuses a training folder that would change the run's own inputs. */
export function checkSeparateFolder({ out, data, val, init }: DataOptions & { out: string; init?: string }): void {
  if (init !== undefined && relative(init, out) === '') {
    throw new InputError(`--out would replace the --init model ${init}. Choose another folder, or use --resume.`);
  }
  for (const source of [...listOf(data), ...listOf(val)]) {
    const isFolder = statSync(source, { throwIfNoEntry: false })?.isDirectory();
    // Readers pass over hidden folders, and a path that leads outside starts with dots too.
    if (
      !isFolder ||
      relative(source, out)
        .split(sep)
        .some((name) => name.startsWith('.'))
    )
      continue;
    throw new InputError(`${out} lies inside ${source}, so its files would be read as data. Choose another --out.`);
  }
}
