// The model in use, and the bar that shows and changes it.
import type { ChosenFile, ModelFacts } from '../messages.js';
import { button, byId, counted, create, field, reporting } from './dom.js';
import { lab } from './lab.js';
import { discard, remember, type Shelved, shelf, shelve } from './shelf.js';

export type Current = Shelved & ModelFacts;

/** Undefined until a model has opened. Each opening makes a new object, so work on the last one can tell that it is stale. */
export let current: Current | undefined;

const listeners: ((model: Current) => void)[] = [];
export const onModelChange = (listener: (model: Current) => void): void => void listeners.push(listener);

let opening: Promise<unknown> = Promise.resolve();

export function drawShelf(): void {
  const focused = document.activeElement?.closest('#shelf li')?.id;
  const itemOf = (model: Shelved): Node => {
    const ariaPressed = String(model.id === current?.id);
    const choose = create('button', { type: 'button', textContent: model.name, ariaPressed });
    choose.onclick = (): unknown => reporting('model', () => use(model));
    const remove = create('button', { type: 'button', textContent: '×', ariaLabel: `Remove ${model.name}` });
    remove.onclick = (): unknown => reporting('model', () => removeModel(model));
    return create('li', { id: `shelf-${model.id}` }, choose, ...(model.place === 'starter' ? [] : [remove]));
  };
  byId('shelf').replaceChildren(...shelf.map(itemOf));
  byId('shelf').hidden = shelf.every(({ id }) => id === current?.id) && current?.place !== 'storage';
  if (focused) document.getElementById(focused)?.querySelector('button')?.focus();
}

async function removeModel(model: Shelved): Promise<void> {
  if (model.place !== 'opened' && !confirm(`Delete ${model.name}? Unless you have downloaded it, it is lost.`)) return;
  await discard(model);
  drawShelf();
  if (model.id === current?.id) await useStarter();
}

function show(model: Current): void {
  const { moe, global, template } = model.config;
  const megabytes = model.files.reduce((sum, { data }) => sum + data.size, 0) / 1e6;
  byId('model-name').textContent = model.name;
  byId('model-facts').textContent = [
    template ? 'answers prompts' : 'continues text',
    counted(global.layers, 'patch layer'),
    moe.router === 'dense' ? 'no experts' : `${moe.topK} of ${moe.experts} experts by the ${moe.router} router`,
    `${megabytes.toFixed(1)} MB`,
  ].join(' · ');
  byId('model-size').textContent = model.size;
  byId('shrink-choice').hidden = !model.isFloat32;
  byId('model-note').hidden = byId('model-error').hidden = byId('recovery').hidden = true;
  button('download').disabled = false;
  drawShelf();
  for (const listener of listeners) listener(model);
}

/** The model in use stays if this one cannot be read. */
export function use(model: Shelved): Promise<void> {
  const opened = opening.then(async () => {
    byId('model').ariaBusy = 'true';
    try {
      current = { ...model, ...(await lab.open(model.files)) };
      remember(model);
      show(current);
    } finally {
      byId('model').ariaBusy = 'false';
    }
  });
  opening = opened.catch(() => {});
  return opened;
}

async function fetchStarterFile(name: string): Promise<ChosenFile> {
  try {
    const response = await fetch(`starter/${name}`);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return { name, data: await response.blob() };
  } catch (error) {
    throw new Error(`The starter model could not be downloaded (${(error as Error).message}). Check the connection.`);
  }
}

export async function starter(): Promise<Shelved> {
  const find = (): Shelved | undefined => shelf.find(({ place }) => place === 'starter');
  const files = find()?.files ?? (await Promise.all(['config.json', 'model.safetensors'].map(fetchStarterFile)));
  const model = find() ?? shelve({ name: 'Starter model, trained on State of the Union speeches', files }, 'starter');
  drawShelf();
  return model;
}

export const useStarter = async (): Promise<void> => use(await starter());

export function openChosen(chosen: ChosenFile[]): Promise<boolean> {
  return reporting('model', async () => {
    const models = (await lab.findModels(chosen)).map((model) => shelve(model, 'opened'));
    try {
      await use(models[0]);
    } catch (error) {
      await discard(models[0]);
      throw new Error(`${models[0].name}: ${(error as Error).message}`);
    } finally {
      drawShelf();
    }
    byId('model-note').textContent =
      `There were ${models.length} models. The first is open, and the buttons above lead to the others.`;
    byId('model-note').hidden = models.length < 2;
    byId('model').scrollIntoView({ block: 'nearest' });
  });
}

export function setUpModelBar(): void {
  for (const [opener, id] of [
    ['open', 'folder'],
    ['open-files', 'files'],
  ]) {
    const picker = field(id);
    button(opener).addEventListener('click', () => picker.click());
    picker.addEventListener('change', () => {
      const files = Array.from(picker.files ?? [], (data) => ({ name: data.webkitRelativePath || data.name, data }));
      picker.value = '';
      if (files.length > 0) openChosen(files);
    });
  }
}
