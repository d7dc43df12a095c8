// Which files of a folder or an archive are read, and in what order.
import { basename } from 'node:path';
import { listNames } from '../common/fields.js';
import type { Notes } from '../common/notes.js';
import { nameOf } from '../io/byte-source.js';
import { collectionOf, isDataSetNote } from './file-names.js';
import { type IgnoreFile, isIgnored, parseIgnoreRules } from './gitignore.js';

/** A folder on disk or in an archive. Inner paths start from it and have forward slashes; its own is empty. */
export interface FileTree {
  pathOf(inner: string): string;
  /** The names in a folder, in any order. */
  list(folder: string): Promise<string[]>;
  kindOf(inner: string): Promise<'file' | 'folder' | 'other'>;
  read(inner: string): AsyncIterable<Buffer>;
  /** The same for every path to a folder, where links make several. */
  identityOf?(folder: string): Promise<string>;
  /** The `.gitignore` files above the tree that apply to it, the outermost first. */
  ignoreFilesAbove?(): Promise<IgnoreFile[]>;
}

export interface ListedFile {
  path: string;
  inner: string;
  /** Whether most files beside it are text or code. */
  amongText: boolean;
  /** Whether all of them are workbooks. */
  amongWorkbooks: boolean;
}

/** Inner paths, by what became of them. */
type Walked = Record<'files' | 'clutter' | 'ignored' | 'others', string[]>;

const CLUTTER = /^(\.|~\$|(node_modules|__pycache__|__MACOSX|desktop\.ini|Thumbs\.db)$)/;

/** Sorts by code unit, so that no locale changes the order. Without `above`, no `.gitignore` is read. */
async function walk(tree: FileTree, above?: IgnoreFile[]): Promise<Walked> {
  const walked: Walked = { files: [], clutter: [], ignored: [], others: [] };
  const visited = new Set<string>();
  async function visit(folder: string, outer: IgnoreFile[]): Promise<void> {
    const identity = (await tree.identityOf?.(folder)) ?? folder;
    if (visited.has(identity)) return;
    visited.add(identity);
    const prefix = folder && `${folder}/`;
    const names = (await tree.list(folder)).sort();
    const ignoreFiles = [...outer];
    const own = `${prefix}.gitignore`;
    if (above && names.includes('.gitignore') && (await tree.kindOf(own).catch(() => 'other')) === 'file') {
      const rules = await parseIgnoreRules(tree.read(own), nameOf(tree.pathOf(own)));
      ignoreFiles.push({ rules, relative: (inner) => inner.slice(prefix.length) });
    }
    for (const name of names) {
      const inner = prefix + name;
      if (CLUTTER.test(name)) {
        walked.clutter.push(inner);
        continue;
      }
      // A broken link does no harm where it is ignored.
      const kind = await tree
        .kindOf(inner)
        .catch((error: unknown) => (isIgnored(inner, ignoreFiles) ? 'other' : Promise.reject(error)));
      if (isIgnored(kind === 'folder' ? `${inner}/` : inner, ignoreFiles)) walked.ignored.push(inner);
      else if (kind === 'folder') await visit(inner, ignoreFiles);
      else walked[kind === 'file' ? 'files' : 'others'].push(inner);
    }
  }
  await visit('', above ?? []);
  return walked;
}

const holdsContent = ({ files }: Walked): boolean =>
  files.some((path) => !isDataSetNote(path) && !path.endsWith('.dvc'));

/**
 * Data is often kept out of Git, and whoever names its folder still wants it read. So rules that would leave nothing
 * do not hold, and those above the folder hold only for a project.
 */
async function walkByGitRules(tree: FileTree): Promise<Walked> {
  const walked = await walk(tree, []);
  if (!holdsContent(walked)) return walked.ignored.length > 0 ? walk(tree) : walked;
  const above = collectionOf(walked.files).isProject ? await tree.ignoreFilesAbove?.() : undefined;
  if (!above?.length) return walked;
  const narrower = await walk(tree, above);
  return holdsContent(narrower) ? narrower : walked;
}

/** The files to read, with a note for all else. */
export async function listTree(tree: FileTree, notes: Notes, { gitignore = true } = {}): Promise<ListedFile[]> {
  const { files, clutter, ignored, others } = await (gitignore ? walkByGitRules(tree) : walk(tree));
  const { isDataSet, isMostlyText, isWorkbooks } = collectionOf(files);
  const isNote = (inner: string): boolean => isDataSet && isDataSetNote(inner);
  const skip = (paths: string[], reason: string): void => {
    for (const inner of paths) notes.skipped(nameOf(tree.pathOf(inner)), reason);
  };
  skip(ignored, 'is listed in a .gitignore');
  skip(others, 'is a link, a pipe or a device');
  skip(files.filter(isNote), 'describes the data set');
  if (clutter.length > 0) {
    const names = listNames([...new Set(clutter.map((inner) => basename(inner)))], 5);
    notes.add('skipped files', `Skipped what is hidden or made by tools in ${nameOf(tree.pathOf(''))}: ${names}.`);
  }
  return files
    .filter((inner) => !isNote(inner))
    .map((inner) => ({ path: tree.pathOf(inner), inner, amongText: isMostlyText, amongWorkbooks: isWorkbooks }));
}
