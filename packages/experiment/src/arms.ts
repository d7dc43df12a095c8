import type { Overrides } from '@entropy-moe/core';

/** The built-in arms, in the order in which they run and are shown. */
export const ARM_NAMES = [
  'dense',
  'entropy',
  'hidden',
  'hybrid',
  'length',
  'shuffled',
  'constant',
  'patch-count',
  'hash',
  'no-experts',
] as const;

export type BuiltInArm = (typeof ARM_NAMES)[number];

/** Of a built-in arm, or of one of the user's own. */
export type ArmName = BuiltInArm | (string & {});

/** It becomes part of a folder's name. */
export const ARM_NAME = /^[A-Za-z0-9][\w.+-]{0,39}$/;

export interface Arm {
  label: string;
  router: string;
  /** The paper's four models and the user's own are `main`; only they take the downstream tasks. */
  kind: 'main' | 'control' | 'ablation';
  meaning: string;
  /** Where its settings differ from those that the arms share. */
  overrides: Overrides;
}

const arm = (label: string, router: string, kind: Arm['kind'], meaning: string, own: Overrides = {}): Arm => ({
  ...{ label, router, kind, meaning },
  overrides: { balanceWeighting: 'bytes', ...own },
});

const ARMS: Record<BuiltInArm, Arm> = {
  dense: arm('Dense', 'dense', 'main', 'One feed-forward block in each global layer, and no experts'),
  entropy: arm('Entropy', 'entropy', 'main', "Experts chosen by the patch's entropy alone: the paper's model"),
  hidden: arm('Hidden', 'hidden', 'main', "Experts chosen by the patch's hidden state: the usual router"),
  hybrid: arm('Hybrid', 'hybrid', 'main', 'Experts chosen by hidden state and entropy together'),
  length: arm('Length only', 'length', 'control', "Experts chosen by the patch's length"),
  shuffled: arm(
    'Shuffled entropy',
    'shuffled',
    'control',
    'Experts chosen by an entropy drawn independently of the patch',
  ),
  constant: arm('Constant', 'constant', 'control', 'Every patch goes to the same experts'),
  'patch-count': arm(
    'Entropy, patch-count',
    'entropy',
    'ablation',
    'As entropy, with the load balanced by patches and not bytes',
    { balanceWeighting: 'patches' },
  ),
  hash: arm('Hash', 'hash', 'control', "Experts chosen by a hash of the patch's bytes: content, without learning"),
  'no-experts': arm(
    'No experts',
    'dense',
    'ablation',
    'The global feed-forward blocks removed, to show what they are worth',
    { 'global.ffnWidth': 0 },
  ),
};

export const isBuiltIn = (name: ArmName): name is BuiltInArm => Object.hasOwn(ARMS, name);

/** An arm of the user's own. */
export function ownArm(name: string, router: string, overrides: Overrides): Arm {
  const settings = Object.entries(overrides).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const what = router === 'dense' ? 'No experts' : `Experts chosen by the router "${router}"`;
  return arm(name, router, 'main', settings.length > 0 ? `${what}, with ${settings.join(', ')}` : what, overrides);
}

/** Whatever holds the definitions of some arms. A built-in one needs none. */
export interface ArmSet {
  definitions?: Record<string, Arm>;
}

export const isDefined = ({ definitions = {} }: ArmSet, name: ArmName): boolean =>
  isBuiltIn(name) || Object.hasOwn(definitions, name);

export const armOf = ({ definitions = {} }: ArmSet, name: ArmName): Arm =>
  Object.hasOwn(definitions, name) ? definitions[name] : ARMS[name as BuiltInArm];

/** Without repeats: first the built-in ones, then the others as they come. */
export const inOrder = (names: readonly ArmName[]): ArmName[] => [
  ...new Set([...ARM_NAMES.filter((name) => names.includes(name)), ...names]),
];
