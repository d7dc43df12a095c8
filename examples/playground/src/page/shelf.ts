// The models that the page can switch between. Those trained here are kept in the browser's storage.
import { createStore, del, set, type UseStore, values } from 'idb-keyval';
import type { StoredModel } from '../messages.js';

export interface Shelved extends StoredModel {
  id: string;
  /** `unsaved` is a trained model that the storage refused, and that has not been downloaded. */
  place: 'starter' | 'storage' | 'opened' | 'unsaved';
}

const LAST_USED = 'entropy-moe-model';
const store = (): UseStore => createStore('entropy-moe', 'models');

export const shelf: Shelved[] = [];

export function shelve(model: StoredModel, place: Shelved['place']): Shelved {
  const isTaken = (name: string): boolean => shelf.some((other) => other.name === name);
  let name = model.name;
  for (let n = 2; isTaken(name); n++) name = `${model.name} ${n}`;
  // Ids sort by age, and differ between tabs.
  const shelved = { ...model, name, place, id: place === 'starter' ? place : `${Date.now()}-${Math.random()}` };
  shelf.splice(place === 'starter' ? 0 : shelf.length, 0, shelved);
  return shelved;
}

export async function keep(model: StoredModel): Promise<Shelved> {
  const shelved = shelve(model, 'unsaved');
  try {
    await set(shelved.id, { ...shelved, place: 'storage' }, store());
    shelved.place = 'storage';
  } catch {
    // It stays unsaved, which the page says.
  }
  return shelved;
}

export async function discard(model: Shelved): Promise<void> {
  if (model.place === 'storage') await del(model.id, store());
  shelf.splice(shelf.indexOf(model), 1);
}

/** Fills the shelf from the storage, and gives the model that was last in use, if it is among those. */
export async function restore(): Promise<Shelved | undefined> {
  try {
    const stored = await values<Shelved>(store());
    shelf.push(...stored.filter(({ id }) => !shelf.some((model) => model.id === id)));
    return shelf.find(({ id, place }) => place === 'storage' && id === localStorage.getItem(LAST_USED));
  } catch {
    return undefined;
  }
}

export function remember({ id }: Shelved): void {
  try {
    localStorage.setItem(LAST_USED, id);
  } catch {
    // Without storage, the page opens with the starter.
  }
}
