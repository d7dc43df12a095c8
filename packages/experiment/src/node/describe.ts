import { describeParameters } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import { plural, whole } from '../format.js';
import type { Results } from '../results.js';
import type { Design } from './options.js';
import type { Plan, Protocol } from './protocol.js';

export const describeText = (facts: Protocol['val']): string =>
  facts ? `${plural(facts.bytes, 'byte')} in ${plural(facts.documents, 'document')}` : 'not given';

/** The plan in words. */
export function describePlan(
  { data, val, init }: Design,
  { protocol, parameters, warnings }: Plan,
): Results['settings'] {
  const { dense, continued: arms, chosen, minutes, armSteps = {} } = protocol;
  const names = (sources: string | string[]): string => {
    const all = [sources].flat();
    return all.slice(0, 3).join(', ') + (all.length > 3 ? ` and ${all.length - 3} more` : '');
  };
  const recipe = (s: Overrides): string =>
    `${plural(Number(s.steps), 'update')} of ${Number(s.rows) * Number(s.accumulation)} x ${s.rowLength} ${s.rowUnit}, ` +
    `${s.optimizer} at ${s.rate}${s.optimizer === 'muon' ? ` (matrices at ${s.muonRate})` : ''}, ${s.schedule} schedule, ${s.precision}`;
  const overrides = Object.entries(chosen).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return {
    data: `${names(data)} (${describeText(protocol.data)})`,
    'held out': `${val?.length ? names(val) : 'the end of the data'} (${whole(protocol.heldOutBytes)} bytes)`,
    preset: protocol.preset,
    'dense model': protocol.fromScratch ? 'none: every arm starts from random weights' : (init ?? recipe(dense)),
    [minutes ? 'the dense arm' : 'each arm']: recipe(arms),
    ...(minutes && {
      [`updates in ${minutes} min`]: Object.entries(armSteps)
        .map(([arm, steps]) => `${arm} ${whole(steps)}`)
        .join('; '),
    }),
    experts: `top ${arms['moe.topK']} of ${arms['moe.experts']}, ${arms['moe.expertWidth']} width, balance coefficient ${arms.balanceCoefficient}`,
    'size of the dense model': describeParameters(parameters.dense),
    'size with entropy routing': describeParameters(parameters.sparse),
    ...(overrides.length > 0 && { overrides: overrides.join(', ') }),
    ...(warnings.length > 0 && { warning: warnings.join(' ') }),
  };
}
