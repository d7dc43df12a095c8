import { proxy } from 'comlink';
import { button, byId, counted, field, onStart } from './dom.js';
import { inspect } from './inspect.js';
import { lab } from './lab.js';

async function generate(): Promise<void> {
  const [echo, output, status] = [byId('echo'), byId('generated'), byId('generate-status')];
  const prompt = field('prompt').value;
  echo.textContent = prompt;
  output.textContent = '';
  status.textContent = 'Reading the prompt…';
  const options = { temperature: field('temperature').valueAsNumber, maxBytes: field('max-bytes').valueAsNumber };
  let bytes = 0;
  const append = (text: string): void => {
    output.append(text);
    output.parentElement?.scrollTo({ top: output.offsetHeight });
    status.textContent = counted(++bytes, 'byte');
    button('inspect-generated').disabled = false;
  };
  await lab.generate(prompt, options, proxy(append));
  if (bytes === 0) status.textContent = 'The text ended before its first byte.';
}

export function setUpGeneration(): void {
  onStart('generate', generate, () => lab.stopGenerating());
  button('inspect-generated').addEventListener('click', () => {
    field('text').value = `${byId('echo').textContent}${byId('generated').textContent}`;
    byId('inspect').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
    inspect();
  });
}
