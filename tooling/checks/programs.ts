// What a program that imports `entropy-moe` must be able to do: in Node, Bun and Deno, and bundled for Node.
import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { run } from '../packaging/run.js';
import { SCRATCH, toolPath } from './projects.js';

const TEACH = `
import { saveModel, trainOnPairs } from 'entropy-moe';
const pairs = Array.from({ length: 300 }, (_, n) => ({ prompt: (n % 2 ? 'cat ' : 'oak ') + n, completion: n % 2 ? 'animal' : 'plant' }));
const { model } = await trainOnPairs(pairs, { steps: 40 });
await saveModel(model, 'task', { dtype: 'int8' });
`;

/** No top-level await, which a CommonJS bundle cannot have. */
const ASK = `
import { ask, useBackend } from 'entropy-moe';
ask(process.argv[2], 'cat 7000').then(async (answer) => console.log(answer, (await useBackend()).name));
`;

async function answersOn(backend: string, project: string, command: string[], cwd = project): Promise<void> {
  const printed = await run('env', ['CXX=none', ...command, join(project, 'task')], cwd);
  assert.equal(printed.trim(), `animal ${backend}`, command.join(' '));
}

/** `backend` is the one that the project has without a compiler. */
export async function teachesAndAsks(project: string, backend: string): Promise<void> {
  writeFileSync(join(project, 'teach.js'), TEACH);
  writeFileSync(join(project, 'ask.js'), ASK);
  await run('env', ['CXX=none', process.execPath, 'teach.js'], project);
  await answersOn(backend, project, [process.execPath, 'ask.js']);
}

export async function asksInBunAndDeno(project: string): Promise<void> {
  await answersOn('native', project, [await toolPath('@oven/bun-linux-x64/bin/bun'), 'ask.js']);
  await answersOn('native', project, [await toolPath('@deno/linux-x64-glibc/deno'), 'run', '--allow-all', 'ask.js']);
}

/** A bundle uses the prebuilt kernels if it lies in the project, and `wasm` if it is taken away from there. */
export async function asksWhenBundled(project: string): Promise<void> {
  const tool = createRequire(await toolPath('.'));
  const folder = join(project, 'bundles');
  const common = { entryPoints: [join(project, 'ask.js')], bundle: true, platform: 'node' };
  await tool('esbuild').build({ ...common, outfile: join(folder, 'esbuild.cjs') });
  await tool('esbuild').build({ ...common, format: 'esm', minify: true, outfile: join(folder, 'esbuild.mjs') });
  const output = { path: folder, filename: 'webpack.cjs', chunkFilename: '[id].cjs' };
  const settings = { context: project, entry: './ask.js', target: 'node', mode: 'production', output };
  const stats = await promisify(tool('webpack'))({ ...settings, optimization: { minimize: false } });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));

  const away = join(SCRATCH, 'deployed');
  cpSync(folder, away, { recursive: true });
  for (const name of ['esbuild.cjs', 'esbuild.mjs', 'webpack.cjs']) {
    await answersOn('native', project, [process.execPath, join(folder, name)]);
    // webpack writes the project's own path into the bundle, so there it still finds the kernels.
    if (name.startsWith('esbuild')) await answersOn('wasm', project, [process.execPath, name], away);
  }
}
