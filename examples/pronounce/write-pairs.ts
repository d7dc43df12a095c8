// Writes the CMU Pronouncing Dictionary as pairs: each word with its first pronunciation, without the marks of stress.
import { writeFileSync } from 'node:fs';
import { dictionary } from 'cmu-pronouncing-dictionary';

const path = process.argv[2] ?? 'words.jsonl';
const lines = Object.entries(dictionary)
  .filter(([word]) => /^[a-z']+$/.test(word))
  .map(([prompt, sounds]) => JSON.stringify({ prompt, completion: sounds.replace(/\d| #.*/g, '') }));
writeFileSync(path, `${lines.join('\n')}\n`);
console.log(`Wrote ${lines.length} words to ${path}`);
