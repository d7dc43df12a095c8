// The model as a zip, with the lines of code that use it.
import { button, byId, create, field, reporting } from './dom.js';
import { lab } from './lab.js';
import { type Current, current, onModelChange } from './model.js';
import { shelf } from './shelf.js';

const folderOf = ({ name, place }: Current): string =>
  place === 'starter'
    ? place
    : name
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .slice(0, 60)
        .replace(/^-|-$/g, '')
        .toLowerCase() || 'model';

function codeFor(model: Current): string {
  const [folder, prompt] = [`./${folderOf(model)}`, model.example ?? 'Once'].map((text) => JSON.stringify(text));
  return `// npm install entropy-moe
import { complete } from "entropy-moe";

const { text, confidence } = await complete(${folder}, ${prompt});
console.log(text, confidence);
`;
}

async function download(model: Current): Promise<void> {
  const folder = folderOf(model);
  const files = model.isFloat32 && field('shrink').checked ? await lab.inInt8() : model.files;
  const inFolder = files.map(({ name, data }) => ({ name: `${folder}/${name}`, data }));
  const href = URL.createObjectURL(await lab.zip([...inFolder, { name: 'ask.mjs', data: new Blob([codeFor(model)]) }]));
  create('a', { href, download: `${folder}.zip` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  const shelved = shelf.find(({ id }) => id === model.id);
  if (shelved?.place === 'unsaved') shelved.place = 'opened';
}

export function setUpDownload(): void {
  button('download').addEventListener('click', () => reporting('model', () => download(current as Current)));
  onModelChange((model) => {
    byId('code').textContent = codeFor(model);
  });
}
