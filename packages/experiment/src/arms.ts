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
] as const;

export type ArmName = (typeof ARM_NAMES)[number];

interface Arm {
  label: string;
  router: string;
  /** The paper's four models are `main`; only they take the downstream tasks. */
  kind: 'main' | 'control' | 'ablation';
  balanceWeighting: 'bytes' | 'patches';
}

const arm = (label: string, router: string, kind: Arm['kind']): Arm => ({
  label,
  router,
  kind,
  balanceWeighting: kind === 'ablation' ? 'patches' : 'bytes',
});

export const ARMS: Record<ArmName, Arm> = {
  dense: arm('Dense', 'dense', 'main'),
  entropy: arm('Entropy', 'entropy', 'main'),
  hidden: arm('Hidden', 'hidden', 'main'),
  hybrid: arm('Hybrid', 'hybrid', 'main'),
  length: arm('Length only', 'length', 'control'),
  shuffled: arm('Shuffled entropy', 'shuffled', 'control'),
  constant: arm('Constant', 'constant', 'control'),
  'patch-count': arm('Entropy, patch-count', 'entropy', 'ablation'),
};
