import type { Command } from 'commander';
import { jsonOption } from '../options.js';
import { note, report } from '../output.js';

async function buildCuda({ python, json }: { python?: string; json?: boolean }): Promise<void> {
  const { buildCudaBinding } = await import('@entropy-moe/backends');
  note('Building the binding...');
  report(json, await buildCudaBinding({ python }), ({ path, tensorflowVersion, tensorflowFolder }) =>
    [
      `Built ${path}.`,
      `It loads TensorFlow ${tensorflowVersion} from ${tensorflowFolder}; build again if that moves or is upgraded.`,
      '`entropy-moe doctor` tests it, and says whether it finds a GPU.',
    ].join('\n'),
  );
}

export function addBuildCuda(program: Command): void {
  program
    .command('build-cuda')
    .description("build the cuda backend's binding against an installed TensorFlow Python wheel")
    .option('--python <path>', 'the Python that has TensorFlow (default: $ENTROPY_MOE_PYTHON or python3)')
    .addOption(jsonOption())
    .action(buildCuda);
}
