// An archive is read as the folder that it would unpack to. Its members' names never become paths on disk.
import type { FileHandle } from 'node:fs/promises';
import { extname } from 'node:path';
import { LIMITS } from '../common/limits.js';
import type { Notes } from '../common/notes.js';
import { damaged } from '../compression/errors.js';
import { type ByteSource, nameOf, unpackLayers } from '../io/byte-source.js';
import { BinaryFileError } from '../io/decode.js';
import { openSeekable } from '../io/seekable.js';
import { type FileTree, type ListedFile, listTree } from '../sources/folders.js';
import type { Member } from './member.js';

export type ArchiveKind = 'zip' | 'tar';

/** A member that is worth reading. The caller closes what `open` gives. */
export interface ArchivedFile extends ListedFile {
  open(): Promise<ByteSource>;
}

/** Many formats are zip files under another extension, such as `.docx`, `.jar` and `.pt`. They hold no corpus. */
export function archiveKindOf({ head, path }: ByteSource): ArchiveKind | undefined {
  const hex = head.toString('hex', 0, 265);
  if (/^.{514}7573746172(00|202000)/.test(hex)) return 'tar';
  return /^504b(0304|0506)/.test(hex) && /^(\.zip|\.gz|\.zst|\.bz2|\.xz|\.\d*)?$/i.test(extname(path))
    ? 'zip'
    : undefined;
}

/** Of two members with one name the later counts, as it would after unpacking. */
class MemberTree implements FileTree {
  readonly members = new Map<string, Member>();
  private readonly folders = new Map<string, Set<string>>();

  constructor(private readonly archive: ByteSource) {}

  add(member: Member): void {
    const parts = member.name.split('/').filter((part) => !/^\.{0,2}$/.test(part));
    if (member.name.length > LIMITS.memberName) throw new Error('a name is too long');
    for (const [depth, part] of parts.entries()) {
      const folder = parts.slice(0, depth).join('/');
      this.folders.set(folder, (this.folders.get(folder) ?? new Set<string>()).add(part));
    }
    this.members.set(parts.join('/'), member);
  }

  pathOf(inner: string): string {
    return `${this.archive.path === '-' ? this.archive.name : this.archive.path}/${inner}`;
  }

  async list(folder: string): Promise<string[]> {
    return [...(this.folders.get(folder) ?? [])];
  }

  async kindOf(inner: string): Promise<'file' | 'folder' | 'other'> {
    if (this.folders.has(inner)) return 'folder';
    return this.members.get(inner)?.read ? 'file' : 'other';
  }

  async *read(inner: string): AsyncGenerator<Buffer> {
    yield* this.members.get(inner)?.read?.(nameOf(this.pathOf(inner))) ?? [];
  }
}

async function indexMembers(archive: ByteSource, kind: ArchiveKind, file: FileHandle): Promise<MemberTree> {
  const { listMembers } = await (kind === 'zip' ? import('./zip.js') : import('./tar.js'));
  const tree = new MemberTree(archive);
  try {
    for await (const member of listMembers(file)) tree.add(member);
  } catch (error) {
    throw damaged(archive.name, kind, error);
  }
  const has = (name: string): boolean => tree.members.has(name);
  if (kind === 'zip' && (has('[Content_Types].xml') || has('mimetype'))) {
    throw new BinaryFileError(archive.name, 'an Office document or an e-book');
  }
  return tree;
}

/** The files in an archive, chosen and ordered as a folder's are. Each can be opened until the last has been passed. */
export async function* archivedFiles(
  archive: ByteSource,
  kind: ArchiveKind,
  notes: Notes,
): AsyncGenerator<ArchivedFile> {
  const { budget } = archive;
  const file = await openSeekable(archive);
  try {
    const tree = await indexMembers(archive, kind, file);
    const files = await listTree(tree, notes);
    if (files.length === 0) throw new BinaryFileError(archive.name, 'an archive without files');
    // A zip file states its sizes, so one that is too large is refused before any of it is read.
    for (const { inner } of files) budget.spend(tree.members.get(inner)?.unpackedBytes ?? 0);
    for (const listed of files) {
      const open = (): Promise<ByteSource> =>
        unpackLayers(tree.read(listed.inner), { path: listed.path, seekable: false, budget });
      yield { ...listed, open };
    }
  } finally {
    await file.close();
  }
}
