// Continues a text, or answers a prompt.
import { proxy } from 'comlink';
import { button, byId, counted, field, fillTable, forThePage, onStart, percent } from './dom.js';
import { inspectText } from './inspect.js';
import { lab } from './lab.js';
import { type Current, current, onModelChange } from './model.js';

const [box, echo, output, status] = ['output', 'echo', 'generated', 'generate-status'].map((id) => byId(id));

function clear(message: string): void {
  echo.textContent = output.textContent = '';
  status.textContent = message;
  fillTable('alternatives', []);
  button('inspect-generated').disabled = true;
}

/** The box follows the end of the text, unless the reader has scrolled away from it. */
function write(text: string): void {
  const follows = box.scrollHeight - box.scrollTop - box.clientHeight < 8;
  output.append(text);
  if (follows) box.scrollTop = box.scrollHeight;
}

async function continueText(prompt: string, isStale: () => boolean): Promise<void> {
  const options = { temperature: field('temperature').valueAsNumber, maxBytes: field('max-bytes').valueAsNumber };
  const began = performance.now();
  const append = (text: string, bytes: number): void => {
    if (isStale()) return;
    write(text);
    const speed = counted(Math.round((1000 * bytes) / (performance.now() - began)), 'byte');
    status.textContent =
      bytes > 0 ? `${counted(bytes, 'byte')}, ${speed} a second` : 'The text ended before its first byte.';
    button('inspect-generated').disabled = bytes === 0;
  };
  await lab.generate(prompt, options, proxy(append));
}

async function answer(prompt: string, isStale: () => boolean): Promise<void> {
  const result = await lab.answer(prompt);
  if (isStale()) return;
  if (!result) return clear('Stopped.');
  const { text, confidence, calibrated, answers = [], warnings, finishReason } = result;
  write(text);
  const trust = calibrated
    ? `Confidence ${percent(confidence)}: the chance that this is exactly right.`
    : `The model gives this ${percent(confidence)}, but was never checked on held-out examples.`;
  const cut = finishReason === 'length' ? ['The answer did not end, and was cut.'] : [];
  status.textContent = [trust, ...cut, ...warnings.map(forThePage)].join(' ');
  const others = answers.filter((other) => other.text !== text);
  fillTable('alternatives', [
    ['Alternatives', 'Probability'],
    ...others.map((other) => [other.text, percent(other.probability)]),
  ]);
  button('inspect-generated').disabled = false;
}

async function generate(): Promise<void> {
  const [model, prompt] = [current, field('prompt').value];
  clear('Reading the prompt…');
  echo.textContent = prompt;
  box.scrollTop = box.scrollHeight;
  await (model?.config.template ? answer : continueText)(prompt, () => current !== model).catch((error) => {
    clear('');
    throw error;
  });
}

function adaptTo({ config: { template }, example }: Current): void {
  byId('generate').classList.toggle('task', Boolean(template));
  byId('prompt-title').textContent = template ? 'Ask the model' : 'Generate';
  button('generate-start').textContent = template ? 'Ask' : 'Generate';
  byId('generate-error').hidden = true;
  if (example !== undefined) field('prompt').value = example;
  clear(template ? 'It gives the likeliest answer.' : 'The text is made one byte at a time.');
}

export function setUpGeneration(): void {
  onStart('generate', generate, () => lab.stopGenerating());
  onModelChange(adaptTo);
  field('prompt').addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) byId<HTMLFormElement>('generate').requestSubmit();
  });
  button('inspect-generated').addEventListener('click', () => {
    inspectText(`${echo.textContent}${current?.config.template ? '' : output.textContent}`);
    byId('inspect').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
  });
}
