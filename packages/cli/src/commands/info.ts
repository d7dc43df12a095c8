import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { BltConfig } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import type { Command } from 'commander';
import { jsonOption, setOption } from '../options.js';
import { report, table, withCommas } from '../output.js';

interface Flags {
  router?: string;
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

async function info(name: string, flags: Flags): Promise<void> {
  const { countParameters, describeParameters, PRESET_NAMES, presetConfig, validateConfig } = await import(
    '@entropy-moe/blt-model'
  );
  const { applyOverrides } = await import('@entropy-moe/core');
  const { readModelConfig } = await import('@entropy-moe/blt-model/node');
  // A bare name that is no folder can only be meant as a preset. Hub names have a slash.
  const isPreset = PRESET_NAMES.includes(name)
    ? !existsSync(join(name, 'config.json'))
    : !/[/\\]/.test(name) && !existsSync(name);
  const stored = isPreset ? presetConfig(name) : await readModelConfig(name);
  const router = flags.router ? { 'moe.router': flags.router } : {};
  const config = validateConfig(applyOverrides(stored, { ...flags.set, ...router }));
  const parameters = countParameters(config);
  const routerSize = (kind: string): [string, number] => [
    kind,
    countParameters({ ...config, moe: { ...config.moe, router: kind } }).routers,
  ];
  const routerParameters = Object.fromEntries(['entropy', 'hidden', 'hybrid'].map(routerSize));

  report(flags.json, { parameters, routerParameters, config }, () => {
    const { moe } = config;
    const experts = `${moe.router} router, top ${moe.topK} of ${moe.experts} ${moe.expertWidth}-width experts`;
    const byRouter = Object.entries(routerParameters).map(([kind, count]) => `${kind} ${withCommas(count)}`);
    return [
      `${name}: ${moe.router === 'dense' ? 'dense BLT' : experts}${moe.kept ? ', pruned' : ''}`,
      describeShape(config),
      describeParameters(parameters),
      `router parameters by kind: ${byRouter.join(' / ')}`,
    ].join('\n\n');
  });
}

export function addInfo(program: Command): void {
  program
    .command('info')
    .description("show a model's or preset's shape and parameter counts, without loading it")
    .argument('<model>', 'a model folder, or a preset such as tiny, small or blt-1b')
    .option('--router <name>', 'count it with this router, or dense')
    .addOption(setOption())
    .addOption(jsonOption())
    .action(info);
}
