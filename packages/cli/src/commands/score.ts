import { InputError } from '@entropy-moe/core';
import type { Command } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import { backendOption, entropyModelOption, jsonOption } from '../options.js';
import { fileOption, readTextInput } from '../text-input.js';

interface Flags extends BackendFlags {
  text?: string;
  file?: string;
  json?: boolean;
}

/** A CPU has scored a shorter text before a GPU has started. */
const LONG_TEXT = 100_000;

async function score(source: string, argument: string | undefined, flags: Flags): Promise<void> {
  const text = await readTextInput({ flag: '--text', literal: flags.text, argument, file: flags.file });
  if (text === undefined) {
    throw new InputError('Nothing to score. Give a text or a file after the model, use --text, or pipe a text in.');
  }
  const { scoreText } = await import('@entropy-moe/blt-model');
  const model = await openModel(source, flags, text.length > LONG_TEXT ? 'score' : undefined);
  const result = await scoreText(model, text);
  if (flags.json) return console.log(JSON.stringify(result));

  const { patchStrip, patchTable } = await import('../patch-view.js');
  const { stdout } = process;
  console.log(
    stdout.isTTY ? patchStrip(text, result, stdout.columns || 80, stdout.hasColors()) : patchTable(text, result),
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
    .argument('[text]', 'a text, a file, or - for standard input (default: what is piped in)')
    .option('--text <text>', 'the text to score, even if a file has that name')
    .addOption(fileOption())
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(score);
}
