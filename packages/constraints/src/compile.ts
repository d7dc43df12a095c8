import { InputError, refuseUnknownOptions, validate } from '@entropy-moe/core';
import * as z from 'zod/mini';
import { Automaton, END, MOST_PARTS, TooLarge } from './automaton/automaton.js';
import { type Constraint, constraintOf } from './automaton/constraint.js';
import { type Fragment, literals } from './automaton/fragments.js';
import { regexFragment } from './automaton/regex.js';
import { schemaFragment } from './json/schema.js';

/** The form that an answer must have. Give one of the three. */
export interface ConstraintOptions {
  /** It is one of these texts. */
  choices?: readonly string[];
  /** The whole of it matches this regular expression. A string is read as with the `u` flag. */
  regex?: string | RegExp;
  /** It is JSON that is valid under this schema. */
  jsonSchema?: object | boolean;
}

const schema = z.object({
  choices: z.optional(z.array(z.string()).check(z.minLength(1, 'must not be empty'))),
  regex: z.optional(z.union([z.string(), z.instanceof(RegExp)], 'must be a string or a RegExp')),
  jsonSchema: z.optional(z.unknown()),
});

function build(fragment: Fragment): Constraint {
  const automaton = new Automaton();
  const constraint = constraintOf(automaton, fragment(automaton, END), END);
  if (!constraint) throw new InputError('no text can match it.');
  return constraint;
}

const fromChoices = (choices: string[]): Constraint => Object.assign(build(literals(choices)), { choices });

function fromRegex(regex: string | RegExp): Constraint {
  const flag = typeof regex === 'string' ? undefined : /[^ugd]/.exec(regex.flags);
  if (flag) throw new InputError(`the flag ${flag[0]} is not supported.`);
  return build(regexFragment(typeof regex === 'string' ? regex : regex.source));
}

function fromSchema(jsonSchema: unknown): Constraint {
  try {
    return build(schemaFragment(jsonSchema, true));
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return build(schemaFragment(jsonSchema, false));
  }
}

/** A program mostly asks for the same few forms again and again. */
const MOST_REMEMBERED = 4;
const recent = new Map<string, Constraint>();

function remembered(key: string, make: () => Constraint): Constraint {
  const constraint = recent.get(key) ?? make();
  recent.delete(key);
  recent.set(key, constraint);
  if (recent.size > MOST_REMEMBERED) recent.delete([...recent.keys()][0]);
  return constraint;
}

/** Throws an `InputError` that names what is not supported. It begins with `source`, or else with the option's name. */
export function compileConstraint(options: ConstraintOptions, source?: string): Constraint {
  const known = Object.keys(schema.shape) as (keyof ConstraintOptions)[];
  refuseUnknownOptions(options, known, 'compileConstraint');
  const given = known.filter((name) => options[name] !== undefined);
  if (given.length !== 1) throw new InputError('Give one of choices, regex and jsonSchema, and no more.');
  const { choices, regex, jsonSchema } = validate(schema, options, source ?? 'Constraint');
  try {
    return remembered(JSON.stringify([choices, typeof regex, String(regex), jsonSchema]), () =>
      choices ? fromChoices(choices) : regex === undefined ? fromSchema(jsonSchema) : fromRegex(regex),
    );
  } catch (error) {
    const refuse = (problem: string): InputError =>
      new InputError(`${source ?? given[0]}: ${problem}`, { cause: error });
    if (error instanceof TooLarge) {
      const limit = `${MOST_PARTS.toLocaleString('en-US')} states and transitions`;
      throw refuse(`it is too large: its automaton would have over ${limit}. Allow fewer repeats or choices.`);
    }
    if (error instanceof RangeError) throw refuse('it is nested too deeply.');
    if (error instanceof URIError) throw refuse('a $ref has a broken % escape.');
    throw error instanceof InputError ? refuse(error.message) : error;
  }
}
