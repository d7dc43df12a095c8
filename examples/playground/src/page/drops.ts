// Files that are dropped anywhere on the page: examples to learn from, or a model.
import type { ChosenFile } from '../messages.js';
import { byId, reporting } from './dom.js';
import { openChosen } from './model.js';
import { takeExamples } from './teach.js';

const EXAMPLES = /^(?!config\.json$)[^/]*\.(csv|tsv|tab|txt|jsonl?|ndjson|xlsx?|parquet)$/i;

/** A dropped file, or all files under a dropped folder. */
async function filesOf(entry: FileSystemEntry): Promise<ChosenFile[]> {
  if (entry.isFile) {
    const data = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    return [{ name: entry.fullPath.slice(1), data }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (more.length === 0) return filesOfAll(children);
    children.push(...more);
  }
}

const filesOfAll = async (entries: FileSystemEntry[]): Promise<ChosenFile[]> =>
  (await Promise.all(entries.map(filesOf))).flat();

async function take(entries: FileSystemEntry[]): Promise<void> {
  const files = await filesOfAll(entries);
  if (files.length === 1 && EXAMPLES.test(files[0].name)) takeExamples(files[0].data as File);
  else openChosen(files);
}

export function acceptDrops(): void {
  const hint = byId('drop-hint');
  window.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hint.hidden = false;
  });
  window.addEventListener('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) hint.hidden = true;
  });
  window.addEventListener('drop', (event) => {
    hint.hidden = true;
    const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (entries.length === 0) return;
    event.preventDefault();
    reporting('model', () => take(entries));
  });
}
