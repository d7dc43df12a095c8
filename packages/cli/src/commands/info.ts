import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { BltConfig } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import type { Footprint } from '@entropy-moe/trainer';
import type { Command } from 'commander';
import { integerFrom, jsonOption, setOption } from '../options.js';
import { note, report, table, withCommas } from '../output.js';

interface Flags {
  router?: string;
  ranks?: number;
  settings?: boolean;
  set?: Overrides;
  json?: boolean;
}

function describeShape({ entropyModel, encoder, global, decoder }: BltConfig): string {
  const stacks = Object.entries({ 'entropy model': entropyModel, encoder, global, decoder });
  return table([
    ['', 'layers', 'width', 'heads', 'feed-forward', 'window'],
    ...stacks.map(([name, s]) => [name, ...[s.layers, s.width, s.heads, s.ffnWidth, s.window ?? 'none'].map(String)]),
  ]);
}

const TERMS: Record<keyof Footprint, [string, string]> = {
  weights: ['weights', '4 bytes each, without the hash table'],
  gradients: ['gradients', '4 bytes for each weight that the rank owns'],
  moments: ['moments', '8 bytes for each of those, or 4 under Muon'],
  hashTable: ['hash table', '12 bytes for each value, over the ranks'],
  activations: ['activations', 'of one micro-batch'],
  exchange: ['exchange', 'buckets and table rows on their way'],
  runtime: ['runtime', 'Node and the kernels'],
};

function describeMemory(ranks: number, memory: Footprint & { total: number }): string {
  const row = (name: string, bytes: number, meaning: string): string =>
    `${name.padEnd(12)}${(bytes / 1e9).toFixed(2).padStart(8)} GB  ${meaning}`.trimEnd();
  return [
    `memory to train ${ranks > 1 ? `in each of ${ranks} ranks` : 'in one process'}:`,
    ...Object.entries(TERMS).map(([key, [name, meaning]]) => row(name, memory[key as keyof Footprint], meaning)),
    row('total', memory.total, ''),
  ].join('\n');
}

async function info(name: string, flags: Flags): Promise<void> {
  const { countParameters, describeParameters, PRESET_NAMES, presetConfig, templateName, validateConfig } =
    await import('@entropy-moe/blt-model');
  const { applyOverrides, flattenSettings } = await import('@entropy-moe/core');
  const { inspectModel } = await import('@entropy-moe/blt-model/node');
  // A bare name that is no folder can only be meant as a preset. Hub names have a slash.
  const isPreset = PRESET_NAMES.includes(name)
    ? !existsSync(join(name, 'config.json'))
    : !/[/\\]/.test(name) && !existsSync(name);
  // `paper` is a recipe for the shape of `blt-1b`.
  const { config: stored, weights } = isPreset
    ? { config: presetConfig(name === 'paper' ? 'blt-1b' : name), weights: 'absent' }
    : await inspectModel(name);
  if (weights === 'untrained')
    note(`warning: ${name} cannot be used yet: its run has not saved a step of the main model`);
  if (weights === 'absent' && !isPreset && existsSync(name))
    note(`warning: ${name} has no weights in safetensors files`);
  const router = flags.router ? { 'moe.router': flags.router } : {};
  const { ranks } = flags;
  const { normalizeOverrides, trainingConfig, trainingMemory } = await import('@entropy-moe/trainer');
  const overrides = { ...normalizeOverrides(flags.set ?? {}), ...router };
  const isForTraining = (key: string): boolean =>
    Boolean(ranks || flags.settings) && key.split('.')[0] in trainingConfig();
  const part = (forTraining: boolean): Overrides =>
    Object.fromEntries(Object.entries(overrides).filter(([key]) => isForTraining(key) === forTraining));
  const config = validateConfig(applyOverrides(stored, part(false)));
  if (flags.settings) {
    const settings = flattenSettings({ ...config, ...(isPreset && trainingConfig(name, part(true))) });
    const lines = Object.entries(settings).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
    return report(flags.json, settings, () => lines.join('\n'));
  }
  const terms = ranks && trainingMemory({ ...(isPreset ? { preset: name } : { model: stored }), overrides, ranks });
  const memory = terms ? { ...terms, total: Object.values(terms).reduce((sum, bytes) => sum + bytes) } : undefined;
  const parameters = countParameters(config);
  const routerSize = (kind: string): [string, number] => [
    kind,
    countParameters({ ...config, moe: { ...config.moe, router: kind } }).routers,
  ];
  const routerParameters = Object.fromEntries(['entropy', 'hidden', 'hybrid'].map(routerSize));

  report(flags.json, { parameters, routerParameters, config, memory, weights }, () => {
    const { moe } = config;
    const experts = `${moe.router} router, top ${moe.topK} of ${moe.experts} ${moe.expertWidth}-width experts`;
    const byRouter = Object.entries(routerParameters).map(([kind, count]) => `${kind} ${withCommas(count)}`);
    return [
      `${name}: ${moe.router === 'dense' ? 'dense BLT' : experts}${moe.shared ? `, and ${moe.shared} shared` : ''}${moe.kept ? ', pruned' : ''}`,
      ...(config.template ? [`template: ${templateName(config.template)}`] : []),
      describeShape(config),
      describeParameters(parameters),
      `router parameters by kind: ${byRouter.join(' / ')}`,
      ...(ranks && memory ? [describeMemory(ranks, memory)] : []),
    ].join('\n\n');
  });
}

export function addInfo(program: Command): void {
  program
    .command('info')
    .description("show a model's or preset's shape and parameter counts, and check its files without loading them")
    .argument('<model>', 'a model folder, or a preset such as tiny, small or blt-1b')
    .option('--router <name>', 'count it with this router, or dense')
    .option('--ranks <count>', 'also show the memory that training takes in each of so many processes', integerFrom(1))
    .option('--settings', "list every setting instead: a model's, or a preset's with those of its training")
    .addOption(setOption())
    .addOption(jsonOption())
    .action(info);
}
