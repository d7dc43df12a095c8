import type { Command } from 'commander';

async function redraw(path: string, { markdown }: { markdown?: boolean }): Promise<void> {
  const { renderMarkdown, renderReport } = await import('@entropy-moe/experiment');
  const { readResults } = await import('@entropy-moe/experiment/node');
  process.stdout.write((markdown ? renderMarkdown : renderReport)(await readResults(path)));
}

export function addReport(program: Command): void {
  program
    .command('report')
    .description("print a comparison's HTML report, drawn again from its results.json")
    .argument('<results>', 'a results.json, or the folder that holds it')
    .option('--markdown', 'print the verdict and the main tables as Markdown instead')
    .action(redraw);
}
