// What the packages export, as the compiler sees it.
import { join } from 'node:path';
import ts from 'typescript';
import { declarationProgram } from '../packaging/declarations.js';
import { type WorkspacePackage, workspacePackages } from '../workspace.js';

/** A function, class, constant or type. */
export interface Item {
  name: string;
  /** Its declaration, with the comments of its members and without. */
  commented: string;
  bare: string;
  doc: string;
  isInternal: boolean;
  /** Those of our own types that its declaration names. */
  uses: Item[];
  /** Undefined for what is passed on from a library. */
  node?: ts.Node;
}

export interface Entry {
  specifier: string;
  pkg: WorkspacePackage;
  items: Item[];
}

const isOurs = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes('/node_modules/');
const isPrivate = (node: ts.Node): boolean =>
  Boolean(ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Private);

const namesOf = (statement: ts.Statement): (string | undefined)[] =>
  ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.map(({ name }) => name.getText())
    : [(statement as ts.DeclarationStatement).name?.getText()];

class Surface {
  private readonly checker: ts.TypeChecker;
  private readonly items = new Map<ts.Symbol, Item>();
  private readonly emitted = new Map<ts.SourceFile, ts.SourceFile>();

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  exportsOf(path: string): Item[] {
    const module = this.checker.getSymbolAtLocation(this.program.getSourceFile(path) as ts.SourceFile) as ts.Symbol;
    return this.checker
      .getExportsOfModule(module)
      .map((symbol) => this.itemOf(symbol))
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  }

  private itemOf(named: ts.Symbol): Item {
    const symbol = named.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(named) : named;
    const known = this.items.get(symbol);
    if (known) return known;
    const { name } = named;
    const [node] = symbol.declarations ?? [];
    if (!node || !isOurs(node)) {
      const text = `// ${name}, from TensorFlow.js`;
      return { name, commented: '', bare: text, doc: 'From `@tensorflow/tfjs-core`.', isInternal: false, uses: [] };
    }
    const item: Item = {
      ...{
        name,
        node,
        uses: [],
        commented: this.print(node, symbol.name, false),
        bare: this.print(node, symbol.name, true),
      },
      doc: ts.displayPartsToString(symbol.getDocumentationComment(this.checker)),
      isInternal: symbol.getJsDocTags(this.checker).some((tag) => tag.name === 'internal'),
    };
    this.items.set(symbol, item);
    item.uses = [...new Set(this.typesIn(node).map((used) => this.itemOf(used)))].filter((used) => used.node);
    return item;
  }

  /** The types that a declaration names, outside its code and its private parts. */
  private typesIn(declaration: ts.Node): ts.Symbol[] {
    const found: ts.Symbol[] = [];
    const visit = (node: ts.Node): void => {
      if (ts.isBlock(node) || (ts.isClassElement(node) && isPrivate(node))) return;
      const name = ts.isTypeReferenceNode(node)
        ? node.typeName
        : ts.isExpressionWithTypeArguments(node) && node.expression;
      const symbol = name && this.checker.getSymbolAtLocation(name);
      if (symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter)) found.push(symbol);
      ts.forEachChild(
        node,
        (child) => void (ts.isArrowFunction(node) && child === node.body ? undefined : visit(child)),
      );
    };
    visit(declaration);
    return found;
  }

  private print(node: ts.Node, name: string, removeComments: boolean): string {
    const source = node.getSourceFile();
    if (!this.emitted.has(source)) {
      this.program.emit(source, (path, text) => {
        this.emitted.set(source, ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
      });
    }
    const file = this.emitted.get(source) as ts.SourceFile;
    const printer = ts.createPrinter({ removeComments, newLine: ts.NewLineKind.LineFeed });
    return file.statements
      .filter((statement) => namesOf(statement).includes(name))
      .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file))
      .map((text) => text.replace(/^(\/\*\*.*?\*\/\s*)?(export )?(declare )?/s, ''))
      .map((text) => text.replace(/^ *(\/\*\*(?:(?!\*\/).)*\*\/\s*)?private .*?;\n/gms, ''))
      .join('\n');
  }
}

export function readSurface(): Entry[] {
  const packages = workspacePackages();
  const surface = new Surface(declarationProgram(packages, true));
  return packages.flatMap((pkg) =>
    pkg.entries.map(({ specifier, source }) => ({ specifier, pkg, items: surface.exportsOf(join(pkg.path, source)) })),
  );
}

/** These items, and all the types that they lead to. */
export function withTypes(items: Item[]): Item[] {
  const all = new Set(items);
  for (const item of all) for (const used of item.uses) all.add(used);
  return [...all];
}
