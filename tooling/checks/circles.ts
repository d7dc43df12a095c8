// Finds imports that lead back to where they began, between files and between the folders of a package.
import { dirname } from 'node:path';

/** From the importing file to the imported one. */
export type Import = [from: string, to: string];

/** One circle for each import that closes one, as `a -> b -> a`. */
export function circlesOf(imports: Import[]): string[] {
  const next = new Map<string, Set<string>>();
  for (const [from, to] of imports) if (from !== to) next.set(from, (next.get(from) ?? new Set<string>()).add(to));
  const [circles, done] = [[] as string[], new Set<string>()];
  function visit(node: string, path: string[]): void {
    if (path.includes(node)) circles.push([...path.slice(path.indexOf(node)), node].join(' -> '));
    else if (!done.has(node)) {
      for (const to of next.get(node) ?? []) visit(to, [...path, node]);
      done.add(node);
    }
  }
  for (const node of next.keys()) visit(node, []);
  return circles;
}

/** A package's `entries` stand above all its folders, so what they import does not count. */
export const folderCirclesOf = (imports: Import[], entries: string[]): string[] =>
  circlesOf(imports.filter(([from]) => !entries.includes(from)).map(([from, to]) => [dirname(from), dirname(to)]));
