import { messageOf } from '@entropy-moe/core';

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element as Type;
}

export const button = byId<HTMLButtonElement>;
export const field = byId<HTMLInputElement>;

/** Runs an action, and shows its error, if any, in the section's error box. */
export async function reporting(section: string, action: () => Promise<void>): Promise<void> {
  const box = byId(`${section}-error`);
  box.hidden = true;
  try {
    await action();
  } catch (error) {
    box.textContent = messageOf(error);
    box.hidden = false;
  }
}

/** Runs `job` when the section's form is submitted, with a Stop button in place of the start button meanwhile. */
export function onStart(section: string, job: () => Promise<void>, stop: () => void): void {
  const [startButton, stopButton] = [button(`${section}-start`), button(`${section}-stop`)];
  stopButton.addEventListener('click', stop);
  byId(section).addEventListener('submit', async (event) => {
    event.preventDefault();
    if (startButton.hidden) return;
    [startButton.hidden, stopButton.hidden] = [true, false];
    await reporting(section, job);
    [startButton.hidden, stopButton.hidden] = [false, true];
  });
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
