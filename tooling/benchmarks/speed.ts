// Runs entropy-moe and its peers in turn, and prints the ratios as Markdown tables. Use an idle machine.
//   tsx tooling/benchmarks/speed.ts TEXT [--only training,decoding] [--llama LLAMA_BENCH] [--baseline CHECKOUT]
import { cpus } from 'node:os';
import { useNative } from '@entropy-moe/backend-native';
import { decoding, llama } from './speed/decoding.js';
import { experts } from './speed/experts.js';
import { flags } from './speed/harness.js';
import { products } from './speed/products.js';
import { huggingFace, training } from './speed/training.js';
import { wasm } from './speed/wasm.js';
import { dataSize, longRows, recipe } from './speed/whole-runs.js';

const sections: Record<string, () => void | Promise<void>> = {
  training,
  huggingFace,
  experts,
  products,
  decoding,
  llama,
  wasm,
  recipe,
  longRows,
  dataSize,
};
const names = flags.only?.split(',') ?? Object.keys(sections);
if (!names.every((name) => sections[name])) throw new Error(`--only takes some of ${Object.keys(sections).join(', ')}`);

const { device } = await useNative({ threads: Number(flags.threads) });
console.log(`${cpus()[0].model}, ${device}, Node ${process.versions.node}; medians of ${flags.rounds} rounds.`);
for (const name of names) await sections[name]();
