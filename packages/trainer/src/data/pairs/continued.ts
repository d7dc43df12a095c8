// What a model that is taught more examples may forget.
import { type Template, templateName } from '@entropy-moe/blt-model';
import type { Surveyed } from './survey.js';

/** With so many, a tenth of a model's old examples is all but sure to be noticed. */
const KEPT_HASHES = 64;

/** The lowest hashes are a random sample, and the same one for any order of the file. */
export const exampleHashesOf = (examples: Surveyed[]): number[] =>
  [...new Set(Uint32Array.from(examples, ({ key }) => key).sort())].slice(0, KEPT_HASHES);

/** `known` is the template of the model that the run goes on from. */
export function forgettingWarnings(
  known: Template | undefined,
  chosen: Pick<Template, 'spelling'>,
  training: Surveyed[],
): string[] {
  if (!known) return [];
  const [was, is] = [known, chosen].map(templateName);
  if (was !== is)
    return [`The --init model has the ${was} template and this run ${is}, so the new model will forget the old task.`];
  const keys = new Set(training.map(({ key }) => key));
  if (known.exampleHashes?.some((hash) => keys.has(hash))) return [];
  const problem = known.exampleHashes
    ? "The --init model's own examples are not among these, so it may forget much of what it knew"
    : "Unless the --init model's own examples are among these, it may forget much of what it knew";
  return [`${problem}. To keep that, mix some in by naming their file too: train NEW OLD --init MODEL.`];
}
