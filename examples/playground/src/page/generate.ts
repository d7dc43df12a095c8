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
  const began = performance.now();
  const append = (text: string, bytes: number): void => {
    output.append(text);
    output.parentElement?.scrollTo({ top: output.offsetHeight });
    const speed = counted(Math.round((1000 * bytes) / (performance.now() - began)), 'byte');
    status.textContent =
      bytes > 0 ? `${counted(bytes, 'byte')}, ${speed} a second` : 'The text ended before its first byte.';
    button('inspect-generated').disabled = bytes === 0;
  };
  await lab.generate(prompt, options, proxy(append));
}

export function setUpGeneration(): void {
  onStart('generate', generate, () => lab.stopGenerating());
  button('inspect-generated').addEventListener('click', () => {
    field('text').value = `${byId('echo').textContent}${byId('generated').textContent}`;
    byId('inspect').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
    inspect();
  });
}
