// What the page takes from the repository and from its data packages as it is built.
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { linkedFiles, linksIn } from '../../tooling/reference/links.js';
import { isAsset } from './src/manual-paths.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url)).replaceAll('\\', '/');

const virtual = (name: string, source: () => Promise<string> | string): Plugin => ({
  name,
  resolveId: (id) => (id === name ? `\0${name}` : undefined),
  load: (id) => (id === `\0${name}` ? source() : undefined),
});

/** Every file that links lead to from the README, so that none of them is dead in the page. */
export const manual: Plugin = virtual('virtual:manual', () => {
  const imports = linkedFiles('README.md').map((path) => {
    const source = `${ROOT}${path}?${isAsset(path) ? 'url&no-inline' : 'raw'}`;
    return `${JSON.stringify(path)}: () => import(${JSON.stringify(source)})`;
  });
  const listed = linksIn('README.md', 'Manual').map(({ path, text }) => ({ path, title: text }));
  return `export const files = { ${imports.join(',\n')} };\nexport const contents = ${JSON.stringify(listed)};`;
});

/** One word in sixty of the CMU Pronouncing Dictionary, without the marks of stress. */
export const words: Plugin = virtual('virtual:words', async () => {
  const { dictionary } = await import('cmu-pronouncing-dictionary');
  const pairs = Object.entries(dictionary)
    .filter(([word], n) => n % 60 === 0 && /^[a-z]+$/.test(word))
    .map(([word, sounds]) => [word, sounds.replace(/\d| #.*/g, '')]);
  return `export default ${JSON.stringify(pairs)};`;
});
