// The reference and the API report, made from the source.
import { createProgram } from '../../packages/cli/src/index.js';
import { type Entry, type Item, readSurface, withTypes } from './surface.js';

const NOTICE = '<!-- Made by `npm run reference`. Change the source, not this file. -->';
const FOLDER = 'docs/reference';

const block = (language: string, text: string): string => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;
const page = (...parts: string[]): string => `${[NOTICE, ...parts].filter(Boolean).join('\n\n')}\n`;
const publicOf = ({ specifier, items }: Entry): Item[] =>
  specifier.endsWith('/lean') ? [] : items.filter(({ isInternal }) => !isInternal);

function packagePage(entries: Entry[], everyPublic: Set<Item>): string {
  const { name, folder } = entries[0].pkg;
  const seen = new Set<Item>();
  const describe = (item: Item): string[] => {
    if (seen.has(item)) return [`### ${item.name}`, 'As above.'];
    seen.add(item);
    return [`### ${item.name}`, item.doc, item.commented && block('ts', item.commented)];
  };
  const sections = entries.flatMap((entry) => [`## \`${entry.specifier}\``, ...publicOf(entry).flatMap(describe)]);
  const unexported = withTypes([...seen]).filter(
    (item) => !everyPublic.has(item) && item.node?.getSourceFile().fileName.includes(`/${folder}/src/`),
  );
  const rest = unexported.length > 0 ? ['## Types that these name', ...unexported.flatMap(describe)] : [];
  return page(`# ${name}`, `[Its README](../../packages/${folder}/README.md) has an example.`, ...sections, ...rest);
}

function commandsPage(): string {
  const { commands } = createProgram();
  const sections = commands.flatMap((command) => [
    `## ${command.name()}`,
    block('text', command.configureHelp({ helpWidth: 120 }).helpInformation()),
  ]);
  return page(
    '# Commands',
    '[The README of the command](../../packages/cli/README.md) describes their output.',
    ...sections,
  );
}

/** Internal exports are in it too, since those that were released must keep working. */
function report(entries: Entry[]): string {
  const exported = new Set(entries.flatMap(({ items }) => items));
  const seen = new Set<Item>();
  const print = (item: Item): string => {
    const text = seen.has(item)
      ? `// ${item.name}, as above`
      : `${item.isInternal ? '// @internal\n' : ''}${item.bare}`;
    seen.add(item);
    return text;
  };
  const sections = entries.flatMap(({ specifier, items }) => {
    const named = withTypes(items).filter((item) => !exported.has(item) && !seen.has(item));
    const rest = named.length > 0 ? ['// Not exported:', ...named.map(print)] : [];
    return [`## ${specifier}`, block('ts', [...items.map(print), ...rest].join('\n'))];
  });
  return page('# API report', ...sections);
}

/** The text of each file by its path, and the public exports that lack a doc comment. */
export function referenceFiles(): { files: Map<string, string>; undocumented: string[] } {
  const entries = readSurface();
  const shown = entries.filter((entry) => publicOf(entry).length > 0);
  const everyPublic = new Set(shown.flatMap(publicOf));
  const packages = [...new Set(shown.map(({ pkg }) => pkg))].toReversed();
  const list = packages.map(({ name, folder, manifest }) => `- [${name}](${folder}.md): ${manifest.description}`);
  const introduction =
    'An export that is not listed here is marked `@internal`. It keeps working, but is not meant for new programs.';
  const files = new Map([
    [
      `${FOLDER}/README.md`,
      page('# Reference', introduction, ['- [Commands](commands.md): every flag', ...list].join('\n')),
    ],
    [`${FOLDER}/commands.md`, commandsPage()],
    ['tooling/reference/api-report.md', report(entries)],
  ]);
  for (const pkg of packages) {
    files.set(
      `${FOLDER}/${pkg.folder}.md`,
      packagePage(
        shown.filter((entry) => entry.pkg === pkg),
        everyPublic,
      ),
    );
  }
  const undocumented = shown.flatMap((entry) =>
    publicOf(entry).flatMap(({ name, doc }) => (doc ? [] : `${name} of ${entry.specifier}`)),
  );
  return { files, undocumented };
}
