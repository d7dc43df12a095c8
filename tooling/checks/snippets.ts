// Runs each ```ts block of each README, and each examples/*.ts, from an empty folder and on the built packages:
// `npm run check:snippets -- [WORD...]`. A block that cannot run is marked ```ts no-run.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from '../packaging/run.js';
import { ROOT, workspacePackages } from '../workspace.js';
import { type Check, runChecks, selected } from './report.js';

// Inside the checkout, so that a snippet also finds what the root depends on.
mkdirSync(join(ROOT, '.cache'), { recursive: true });
const project = mkdtempSync(join(ROOT, '.cache', 'snippets-'));
mkdirSync(join(project, 'node_modules', '@entropy-moe'), { recursive: true });
for (const { name, path } of workspacePackages()) symlinkSync(path, join(project, 'node_modules', name), 'junction');

async function runScript(script: string): Promise<void> {
  const empty = mkdtempSync(join(tmpdir(), 'entropy-moe-snippet-'));
  try {
    await run(process.execPath, ['--import', import.meta.resolve('tsx'), script], empty);
  } finally {
    rmSync(empty, { recursive: true, force: true });
  }
}

function blocksOf(readme: string): Check[] {
  const text = readFileSync(join(ROOT, readme), 'utf8');
  return [...text.matchAll(/^( *)```(?:ts|typescript) *\r?\n(.*?)^\1```/gms)].map(({ 2: code, index }) => {
    const line = text.slice(0, index).split('\n').length;
    const script = join(project, `${readme.replace(/\W/g, '-')}-${line}.mts`);
    writeFileSync(script, code);
    return [`${readme}:${line}`, () => runScript(script)];
  });
}

const files = await run('git', ['ls-files', '--cached', '--others', '--exclude-standard', '*README.md']);
const examples = readdirSync(join(ROOT, 'examples'))
  .filter((name) => name.endsWith('.ts'))
  .map((name): Check => [`examples/${name}`, () => runScript(join(ROOT, 'examples', name))]);
await runChecks(selected([...examples, ...files.trim().split('\n').flatMap(blocksOf)]));
rmSync(project, { recursive: true });
