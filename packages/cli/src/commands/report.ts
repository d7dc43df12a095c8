import { join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { findSameFile } from '@entropy-moe/core/node';
import type { Command } from 'commander';
import { send } from '../output.js';

async function redraw(path: string, { markdown }: { markdown?: boolean }): Promise<void> {
  const input = findSameFile([path, join(path, 'results.json')], [process.stdout.fd]);
  if (input && !process.stdout.isTTY)
    throw new InputError(`${input} is also where the report would go. Redirect it to another file.`);
  const { renderMarkdown, renderReport } = await import('@entropy-moe/experiment');
  const { readResults } = await import('@entropy-moe/experiment/node');
  await send((markdown ? renderMarkdown : renderReport)(await readResults(path)));
}

export function addReport(program: Command): void {
  program
    .command('report')
    .description("print a comparison's HTML report, drawn again from its results.json")
    .argument('<results>', 'a results.json, or the folder that holds it')
    .option('--markdown', 'print the verdict and the main tables as Markdown instead')
    .action(redraw);
}
