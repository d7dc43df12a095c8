// tsup can write types too, but it starts a compiler for each package, which takes several times as long as one for all.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { ROOT, type WorkspacePackage } from '../workspace.js';

/** All that the packages' entry points lead to, set to emit declarations. */
export function declarationProgram(packages: WorkspacePackage[], noCheck: boolean): ts.Program {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.check.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const entries = packages.flatMap((pkg) => pkg.entries.map((entry) => join(pkg.path, entry.source)));
  const ambient = packages.flatMap((pkg) => ts.sys.readDirectory(join(pkg.path, 'src'), ['.d.ts']));
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, noEmitOnError: true, noCheck };
  return ts.createProgram([...entries, ...ambient], { ...options, ...emitting });
}

/** Writes a .d.ts file into each package's dist/ for each of its sources. Throws on a type error, unless `noCheck` is set for
 * a checkout that lacks the optional backends' libraries. */
export function writeDeclarations(packages: WorkspacePackage[], noCheck = false): void {
  const program = declarationProgram(packages, noCheck);
  const { diagnostics } = program.emit(undefined, (file, text) => {
    for (const pkg of packages) {
      const inner = relative(join(pkg.path, 'src'), file);
      if (inner.startsWith('..')) continue;
      const target = join(pkg.path, 'dist', inner);
      mkdirSync(dirname(target), { recursive: true });
      // Imports for side effects alone, such as `#gradients`, have no types to find.
      writeFileSync(target, text.replace(/^import '[^']+';\n/gm, ''));
    }
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
