// What installed library packages must be able to do.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../packaging/run.js';
import { ROOT } from '../workspace.js';
import { nodes } from './projects.js';

const VITE = join(ROOT, 'examples', 'playground', 'node_modules', 'vite', 'bin', 'vite.js');

/** A module that imports each entry point, and fails if one is empty. */
function importing(specifiers: string[]): string {
  const lines = specifiers.flatMap((specifier, i) => [
    `import * as entry${i} from '${specifier}';`,
    `if (Object.keys(entry${i}).length === 0) throw new Error('${specifier} exports nothing');`,
  ]);
  return `${lines.join('\n')}\n`;
}

export async function importsInEveryNode(project: string, specifiers: string[]): Promise<void> {
  writeFileSync(join(project, 'imports.js'), importing(specifiers));
  for (const node of await nodes()) await run(node, ['imports.js'], project);
}

/** Our declarations must compile in a user's strict project. Those of TensorFlow.js are not ours to mend. */
export async function hasTypes(project: string, specifiers: string[]): Promise<void> {
  const misuse = "import { ask } from 'entropy-moe';\n// @ts-expect-error\nask(1);\n";
  writeFileSync(join(project, 'types.ts'), importing(specifiers) + misuse);
  const { default: ts } = await import('typescript');
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules', '@types')],
  };
  const program = ts.createProgram([join(project, 'types.ts')], options);
  const ours = program.getSourceFiles().filter(({ fileName }) => /entropy-moe\/|\/types\.ts$/.test(fileName));
  const diagnostics = ours.flatMap((file) => program.getSemanticDiagnostics(file));
  assert.equal(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)), '');
}

/** Needs the gradients, which are registered by side effect and so at risk from tree shaking. */
const GRADIENT_PROGRAM = `
import { BltModel, presetConfig } from '@entropy-moe/blt-model';
import { encode } from '@entropy-moe/core';
import { useCpu, valueAndGradients } from '@entropy-moe/tensor';

await useCpu();
const model = BltModel.create(presetConfig('tiny'), 1);
const ids = encode('bytes');
const sequence = { ...(await model.sequence(ids.subarray(0, -1))), targets: ids.subarray(1) };
const { gradients } = valueAndGradients(() => model.loss([sequence]).total, [model.trainable[0].value]);
if (!(await gradients[0].data()).some((value) => Math.abs(value) > 0)) throw new Error('No gradient');
`;

// Vite only warns when a module for the browser imports one of Node's.
const VITE_CONFIG = `
import { isBuiltin } from 'node:module';
const refuse = (id, importer) => {
  if (isBuiltin(id) && importer.includes('@entropy-moe')) throw new Error(importer + ' imports ' + id);
};
export default {
  plugins: [{ name: 'browser-only', enforce: 'pre', resolveId: refuse }],
  build: { modulePreload: false, rolldownOptions: { input: 'page.js', output: { entryFileNames: 'page.js' } } },
};
`;

export async function buildsWithVite(project: string, specifiers: string[]): Promise<void> {
  writeFileSync(join(project, 'page.js'), importing(specifiers) + GRADIENT_PROGRAM);
  writeFileSync(join(project, 'vite.config.js'), VITE_CONFIG);
  await run(process.execPath, [VITE, 'build'], project);
  // Without `process`, TensorFlow.js takes Node for a web worker.
  const asWorker = 'globalThis.WorkerGlobalScope = class {}; globalThis.self = globalThis; delete globalThis.process;';
  await run(process.execPath, ['--input-type=module', '-e', `${asWorker} await import('./dist/page.js');`], project);
}
