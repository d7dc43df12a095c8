// One answer as `generate` prints it without --json.
import type { BltModel, Completion, GenerateOptions, Prompt } from '@entropy-moe/blt-model';
import type { ByteOutput } from './byte-output.js';
import { note, printable, send } from './output.js';
import { cutWarnings, warn } from './warnings.js';

/** One on each line, after its probability. A line break in one is written as `\n`. */
const listOf = (answers: NonNullable<Completion['answers']>): string =>
  answers
    .map(({ text, probability }) => `${probability.toFixed(4)}\t${printable(text).replaceAll('\n', '\\n')}\n`)
    .join('');

/** Writes the text as it comes, or with `best` the list of answers. */
export async function printAnswer(
  model: BltModel,
  prompt: Prompt,
  options: GenerateOptions,
  output: ByteOutput,
): Promise<Completion> {
  const { complete } = await import('@entropy-moe/blt-model');
  const onByte: GenerateOptions['onByte'] = options.best ? undefined : ({ byte }) => output.write(Uint8Array.of(byte));
  const completion = await complete(model, prompt, { ...options, onByte, onWarning: warn });
  const { answers, withheld, confidence } = completion;
  await (answers && !withheld ? send(listOf(answers)) : output.end());
  if (withheld) note(`no answer: its confidence of ${confidence.toPrecision(3)} is below ${options.minConfidence}`);
  cutWarnings(model, completion, options).forEach(warn);
  return completion;
}
