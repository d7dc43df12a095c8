import type { Command } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import { backendOption, entropyModelOption, jsonOption } from '../options.js';

interface Flags extends BackendFlags {
  text: string;
  json?: boolean;
}

async function score(source: string, flags: Flags): Promise<void> {
  const { scoreText } = await import('@entropy-moe/blt-model');
  const result = await scoreText(await openModel(source, flags), flags.text);
  if (flags.json) return console.log(JSON.stringify(result));

  const { patchStrip, patchTable } = await import('../patch-view.js');
  const { stdout } = process;
  console.log(
    stdout.isTTY
      ? patchStrip(flags.text, result, stdout.columns || 80, stdout.hasColors())
      : patchTable(flags.text, result),
  );
  const { lossNats, logProbs, patchLengths } = result;
  const loss = `${lossNats.toFixed(4)} nats, or ${(lossNats / Math.LN2).toFixed(4)} bits, per byte`;
  console.log(`\n${logProbs.length} bytes in ${patchLengths.length - 1} patches after BOS; ${loss}`);
}

export function addScore(program: Command): void {
  program
    .command('score')
    .description("show a text's loss, patches, entropy and chosen experts")
    .argument('<model>', 'a model folder or Hub name')
    .requiredOption('--text <text>', 'the text to score')
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(score);
}
