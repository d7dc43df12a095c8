import type { Phase } from '../../run/progress.js';
import type { TrainingConfig } from '../../settings/config.js';
import type { RunFolder } from './run-folder.js';

/** The settings that give a phase its learning rates, with their values. */
function ratesOf(phase: Phase, { entropyTraining, rate, optimizer, muonRate }: TrainingConfig): string {
  if (phase === 'entropy') return `entropyTraining.rate (now ${entropyTraining.rate})`;
  return optimizer === 'muon' ? `rate (now ${rate}) and muonRate (now ${muonRate})` : `rate (now ${rate})`;
}

/** What a run that diverged has left, and the ways on from there that can work. */
export function adviceOnDivergence(folder: RunFolder, phase: Phase, config: TrainingConfig): string {
  const again = `Start again with --overwrite and without --resume, and lower ${ratesOf(phase, config)} with --set.`;
  if (!folder.hasSoundModel) return `${folder.describeSaved()} It holds no model to go on from. ${again}`;
  const goOn = `Or keep what it has learnt: lower the same, with --init ${folder.path} and another --out.`;
  return `${folder.describeSaved()} ${again} ${goOn}`;
}
