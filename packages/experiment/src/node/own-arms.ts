// The arms that the user defines.
import { isDeepStrictEqual } from 'node:util';
import { flattenSettings, InputError, type Overrides } from '@entropy-moe/core';
import { normalizeOverrides } from '@entropy-moe/trainer';
import { ARM_NAME, type Arm, isBuiltIn, ownArm } from '../arms.js';
import type { ArmChoice } from './options.js';

/** They decide which text an arm reads, or is scored on. */
const SHARED = ['steps', 'seed', 'rows', 'rowLength', 'rowUnit', 'accumulation', 'heldOutBytes'];
const FITTED = /^moe\.(scale|kept)\b/;

export const nameOfChoice = (choice: string | ArmChoice): string =>
  typeof choice === 'string' ? choice : choice?.name;

function define({ name, router, overrides = {} }: ArmChoice): Arm {
  const { 'moe.router': named = name, ...own }: Overrides = normalizeOverrides(flattenSettings(overrides));
  const fixed = Object.keys(own).find((key) => SHARED.includes(key) || FITTED.test(key));
  if (fixed)
    throw new InputError(`The arm ${name} cannot have its own "${fixed}": the comparison sets that for all arms.`);
  return ownArm(name, router ?? String(named), own);
}

/** The `earlier` definitions and those that the choices add. Whether their routers and settings exist is checked later. */
export function withChoices(
  earlier: Record<string, Arm>,
  choices: readonly (string | ArmChoice)[],
): Record<string, Arm> {
  const all = new Map(Object.entries(earlier));
  for (const choice of choices) {
    const name = nameOfChoice(choice);
    if (typeof name !== 'string' || !ARM_NAME.test(name))
      throw new InputError(
        `${JSON.stringify(name)} cannot name an arm. Use up to 40 letters, digits, dots and hyphens.`,
      );
    if (typeof choice === 'string' && (isBuiltIn(name) || all.has(name))) continue;
    // Some file systems would give two such arms one folder.
    const twin = [name.toLowerCase(), ...all.keys()].find(
      (other) => (isBuiltIn(other) || (other !== name && all.has(other))) && other.toLowerCase() === name.toLowerCase(),
    );
    if (twin) throw new InputError(`There is an arm ${twin} already. Give yours another name.`);
    const arm = define(typeof choice === 'string' ? { name } : choice);
    const known = all.get(name) ?? arm;
    if (!isDeepStrictEqual([known.router, known.overrides], [arm.router, arm.overrides]))
      throw new InputError(`The arm ${name} is defined already: ${known.meaning}. Give the new one another name.`);
    all.set(name, known);
  }
  return Object.fromEntries(all);
}
