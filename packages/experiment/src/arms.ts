import type { Overrides } from '@entropy-moe/core';

/** In the order in which they run and are shown. */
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

export type ArmName = (typeof ARM_NAMES)[number];

interface Arm {
  label: string;
  router: string;
  /** The paper's four models are `main`; only they take the downstream tasks. */
  kind: 'main' | 'control' | 'ablation';
  meaning: string;
  /** Where its settings differ from those that the arms share. */
  overrides: Overrides;
}

const arm = (label: string, router: string, kind: Arm['kind'], meaning: string, own: Overrides = {}): Arm => ({
  ...{ label, router, kind, meaning },
  overrides: { balanceWeighting: 'bytes', ...own },
});

export const ARMS: Record<ArmName, Arm> = {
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
