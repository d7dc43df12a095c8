import type { ChosenFile, ModelFacts } from '../messages.js';
import { button, byId, counted, field, reporting } from './dom.js';
import { inspect } from './inspect.js';
import { lab } from './lab.js';

const STARTER = 'Starter model, trained on State of the Union speeches';

export function showModel(name: string, { config: { moe, global }, size }: ModelFacts): void {
  byId('model-name').textContent = name;
  byId('model-facts').textContent = [
    counted(global.layers, 'patch layer'),
    moe.router === 'dense' ? 'dense' : `${moe.router} router, top ${moe.topK} of ${moe.experts}`,
  ].join(' · ');
  button('starter').hidden = name === STARTER;
  byId('model-size').textContent = size;
  button('download').disabled = button('generate-start').disabled = false;
  inspect();
}

/** The model in use stays if the new one cannot be read. */
function open(name: string, source: string | ChosenFile[] | Promise<ChosenFile[]>): Promise<void> {
  return reporting('model', async () => {
    byId('model').ariaBusy = 'true';
    try {
      showModel(name, await lab.open(await source));
    } finally {
      byId('model').ariaBusy = 'false';
    }
  });
}

export const openStarter = (): Promise<void> => open(STARTER, new URL('starter/', location.href).href);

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

function acceptDrops(): void {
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
    const name = entries.length === 1 ? entries[0].name : 'Dropped files';
    open(name, filesOfAll(entries));
  });
}

async function download(): Promise<void> {
  const href = URL.createObjectURL(await lab.zip());
  Object.assign(document.createElement('a'), { href, download: 'entropy-moe-model.zip' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function setUpModelBar(): void {
  const picker = field('folder');
  button('starter').addEventListener('click', openStarter);
  button('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    const files = Array.from(picker.files ?? [], (data) => ({ name: data.webkitRelativePath, data }));
    picker.value = '';
    if (files.length > 0) open(files[0].name.split('/')[0], files);
  });
  button('download').addEventListener('click', () => reporting('model', download));
  acceptDrops();
}
