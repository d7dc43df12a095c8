import { type PairFile, readPairsFromFile } from '@entropy-moe/data/web';
import type { ExampleFile, Reading } from '../messages.js';

const SHOWN = 3;

export async function readExamples({ file, fields }: ExampleFile): Promise<PairFile & { guessed: boolean }> {
  const found = await readPairsFromFile(file, fields);
  if (found.pairs.length > 0) return { ...found, guessed: false };
  const named = found.fields.filter((field) => !/^(|_?id|idx|index|unnamed.*)$/i.test(field.trim()));
  const [promptField, ...others] = named.length >= 2 ? named : found.fields;
  return { ...(await readPairsFromFile(file, { promptField, completionField: others.at(-1) })), guessed: true };
}

export async function describeExamples(source: ExampleFile): Promise<Reading> {
  const { pairs, fields, promptFields, completionField, guessed, notes, warnings } = await readExamples(source);
  const first = pairs.slice(0, SHOWN).map(({ messages }) => ({
    prompt: messages.at(-2)?.content ?? '',
    answer: messages.at(-1)?.content ?? '',
  }));
  const choice = { fields: completionField ? fields : [], promptFields, completionField, guessed };
  return { count: pairs.length, first, ...choice, notes: [...warnings, ...notes] };
}
