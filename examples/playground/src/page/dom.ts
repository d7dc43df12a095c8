import { messageOf } from '@entropy-moe/core';

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element as Type;
}

export const button = byId<HTMLButtonElement>;
export const field = byId<HTMLInputElement>;

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** The first row is the header. With no other, the table is hidden. */
export function fillTable(id: string, rows: string[][]): void {
  const rowOf = (cells: string[], n: number): Node =>
    create('tr', {}, ...cells.map((textContent) => create(n === 0 ? 'th' : 'td', { textContent, dir: 'auto' })));
  byId(id).replaceChildren(...rows.map(rowOf));
  byId(id).hidden = rows.length < 2;
}

const FOR_THE_COMMAND =
  /(^|\s)--[a-z]|`|\b(contextBytes|warmupSteps|copySteps|rowLength|heldOutBytes|muonRate)\b|\bnative backend/;

/** The library's advice also names flags and settings, and the page has none of those. */
export function forThePage(message: string): string {
  const [problem, ...advice] = message.split(/(?<=\.)\s+(?=[A-Z])/);
  return [problem, ...advice.filter((sentence) => !FOR_THE_COMMAND.test(sentence))]
    .join(' ')
    .replace(/^trainOn\w+: /, '')
    .replace(/\b(more|fewer) steps\b/g, '$1 minutes');
}

/** Runs an action, and shows its error, if any, in the section's error box. True if there was none. */
export async function reporting(section: string, action: () => Promise<unknown>): Promise<boolean> {
  const box = byId(`${section}-error`);
  box.hidden = true;
  try {
    await action();
    return true;
  } catch (error) {
    box.textContent = forThePage(messageOf(error));
    box.hidden = false;
    box.scrollIntoView({ block: 'nearest' });
    return false;
  }
}

/** Runs `job` when the section's form is submitted. Neither button moves or is really disabled, so each keeps the focus. */
export function onStart(section: string, job: () => Promise<void>, stop: () => void): void {
  const [startButton, stopButton] = [button(`${section}-start`), button(`${section}-stop`)];
  let isRunning = false;
  const setRunning = (running: boolean): void => {
    isRunning = running;
    [startButton.ariaDisabled, stopButton.ariaDisabled] = [String(running), String(!running)];
  };
  stopButton.addEventListener('click', () => isRunning && stop());
  byId(section).addEventListener('submit', async (event) => {
    event.preventDefault();
    if (isRunning) return;
    setRunning(true);
    await reporting(section, job);
    setRunning(false);
  });
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
