import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import type { TrainingConfig } from './config.js';

const CHOICES = 'all, all-but-hash, routers, experts, or the experts of some layers, as in experts:3 or experts:21-24';

function testFor(part: string, { config }: BltModel): (parameter: Parameter) => boolean {
  if (part === 'all') return () => true;
  if (part === 'all-but-hash') return ({ role }) => role !== 'hash';
  const { layers } = config.global;
  const match = /^routers$|^experts(?::(\d+)(?:-(\d+))?)?$/.exec(part);
  if (!match) throw new InputError(`trainOnly: there is no part ${JSON.stringify(part)}. Choose from ${CHOICES}.`);
  if (config.moe.router === 'dense') {
    throw new InputError(`trainOnly: a dense model has no ${part}. Choose a sparse --router, or another part.`);
  }
  if (part === 'routers') return ({ routed }) => routed?.part === 'router';
  const [first, last] = [Number(match[1] ?? 0), Number(match[2] ?? match[1] ?? layers - 1)];
  if (first > last || last >= layers) {
    throw new InputError(`trainOnly: ${part} is no range of this model's global layers, which are 0 to ${layers - 1}.`);
  }
  return ({ routed }) =>
    (routed?.part === 'experts' || routed?.part === 'shared') && routed.layer >= first && routed.layer <= last;
}

/** The parameters of the main model that a run updates by their gradients, and those that it leaves as they are. */
export function partsOf(
  model: BltModel,
  { trainOnly = 'all' }: Pick<TrainingConfig, 'trainOnly'>,
): { trained: Parameter[]; frozen: Parameter[] } {
  const tests = trainOnly.split(',').map((part) => testFor(part.trim(), model));
  const moved = model.trainable.filter((parameter) => tests.some((test) => test(parameter)));
  const trained = moved.filter(({ optimizer }) => optimizer !== 'none');
  if (trained.length === 0) throw new InputError(`trainOnly: ${trainOnly} leaves this model nothing to train.`);
  return { trained, frozen: model.trainable.filter((parameter) => !moved.includes(parameter)) };
}

export const hashTableOf = (model: BltModel): Parameter | undefined =>
  model.parameters.list().find(({ role }) => role === 'hash');
