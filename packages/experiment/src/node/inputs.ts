import { inspectModel } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';
import { pathWithin } from '@entropy-moe/core/node';
import { listSources } from '@entropy-moe/data';
import { OWN_NAMES } from './folder.js';
import type { Design } from './options.js';

/** @internal Refuses inputs that are among the files which a comparison in `out` writes, by whatever path or link. */
export function checkOutsideComparison(out: string, inputs: (string | undefined)[]): void {
  const isOwn = (input?: string): boolean =>
    input !== undefined && OWN_NAMES.includes(pathWithin(out, input)?.[0] ?? '');
  const lost = inputs.find(isOwn);
  if (lost === undefined) return;
  throw new InputError(
    `A comparison in ${out} would replace its own input, ${lost}. Move that, or choose another --out.`,
  );
}

/** Refuses, before anything is written, inputs that would be replaced and an `init` model that cannot be used. */
export async function checkInputs({ out, data, val = [], init, plugins = [] }: Design): Promise<void> {
  // A source that cannot be listed is reported when it is read.
  const files = await listSources([data, val].flat()).catch(() => []);
  checkOutsideComparison(out, [init, ...plugins, ...files.map(({ path }) => path)]);
  if (init !== undefined && (await inspectModel(init)).weights === 'untrained') {
    throw new InputError(
      `${init} holds no trained model: its run has not saved a step of the main model. Finish that first.`,
    );
  }
}
