// The flags that `generate` and `eval` share: alternatives, a least confidence, and the form of an answer.
import type { Assessment, BltModel, Completion, GenerateOptions } from '@entropy-moe/blt-model';
import type { Constraint } from '@entropy-moe/constraints';
import { InputError } from '@entropy-moe/core';
import { readJsonFile, readTextFile } from '@entropy-moe/data';
import { type Command, Option } from 'commander';
import { integerFrom, numberFrom } from './options.js';
import { note } from './output.js';

export interface AnswerFlags {
  best?: number;
  minConfidence?: number;
  choices?: string;
  regex?: string;
  jsonSchema?: string;
}

export type AnswerOptions = Pick<GenerateOptions, 'best' | 'minConfidence' | 'constraint'>;

/** `sampling` names the command's options that `--best` cannot go with. */
export function withAnswerOptions(command: Command, sampling: string[] = []): Command {
  return command
    .addOption(
      new Option('--best <n>', 'search for the n likeliest different answers')
        .argParser(integerFrom(1, 1000))
        .conflicts(sampling),
    )
    .option('--min-confidence <p>', 'give no answer whose confidence is below p', numberFrom(0, 1))
    .addOption(new Option('--choices <file>', 'the answer is one of the lines of this file, or of its JSON list'))
    .addOption(new Option('--regex <pattern>', 'the whole answer matches this regular expression').conflicts('choices'))
    .addOption(
      new Option('--json-schema <file>', 'the answer is JSON that is valid under this schema').conflicts([
        'choices',
        'regex',
      ]),
    );
}

async function readChoices(path: string): Promise<string[]> {
  if (/\.json(\.\w+)?$/i.test(path)) return (await readJsonFile(path)) as string[];
  const choices = (await readTextFile(path)).split('\n').flatMap((line) => line.trim() || []);
  if (choices.length === 0) throw new InputError(`${path}: there are no choices in it. Write one on each line.`);
  return choices;
}

async function constraintOf({ choices, regex, jsonSchema }: AnswerFlags): Promise<Constraint | undefined> {
  if ((choices ?? regex ?? jsonSchema) === undefined) return undefined;
  const { compileConstraint } = await import('@entropy-moe/constraints');
  if (choices !== undefined) return compileConstraint({ choices: await readChoices(choices) }, choices);
  if (jsonSchema === undefined) return compileConstraint({ regex }, '--regex');
  return compileConstraint({ jsonSchema: (await readJsonFile(jsonSchema)) as object }, jsonSchema);
}

export async function answerOptionsOf(flags: AnswerFlags): Promise<AnswerOptions> {
  return { best: flags.best, minConfidence: flags.minConfidence, constraint: await constraintOf(flags) };
}

/** For a user who has set a least confidence. */
export function noteIfUncalibrated({ config: { template } }: BltModel): void {
  if (template && !template.calibration) {
    note("This model has no calibration, so a confidence is only the model's own probability. Train it again for one.");
  }
}

/** In JSON, a text that is withheld is null. */
export const textOrNull = ({ text, withheld }: Completion): string | null => (withheld ? null : text);

/** What a row of JSON says of a text besides the text. */
export const assessmentFields = ({ confidence, calibrated, answers }: Assessment): object => ({
  confidence,
  calibrated: calibrated ? undefined : false,
  answers,
});
