// Runs entropy-moe and its PyTorch peers in turn, and prints the ratios as Markdown tables. Use an idle machine.
//   tsx tooling/benchmarks/speed.ts TEXT [--peer SCRIPT] [--only generation,products,training,recipe,longRows,dataSize]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { BltModel, generateStream, presetConfig, upcycle } from '@entropy-moe/blt-model';
import { saveModel } from '@entropy-moe/blt-model/node';
import { encode, Random } from '@entropy-moe/core';
import { calibrateThreshold, meanPatchLength, type Sequence } from '@entropy-moe/patcher';
import { tf } from '@entropy-moe/tensor';
import { trainingConfig } from '@entropy-moe/trainer';
import { ROOT } from '../workspace.js';
import { measureTraining } from './train-command.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peer: { type: 'string', default: join(ROOT, 'tooling/benchmarks/peers/blt_torch.py') },
    only: { type: 'string', default: 'generation,products,training,recipe,longRows,dataSize' },
    sizes: { type: 'string', default: 'bench-xs,bench-s,bench-m' },
    rounds: { type: 'string', default: '3' },
    threads: { type: 'string', default: String(availableParallelism()) },
  },
});
if (positionals.length !== 1) throw new Error('Give one plain text file, such as Tiny Shakespeare.');
const TEXT = resolve(positionals[0]);
const STEPS: Record<string, number> = { 'bench-xs': 60, 'bench-s': 12, 'bench-m': 4 };
const scratch = mkdtempSync(join(tmpdir(), 'entropy-moe-speed-'));
const { device } = await useNative({ threads: Number(flags.threads) });

type Figures = Record<string, number>;

function runForJson<Result = Figures>(command: string, args: unknown[]): Result {
  const threads = {
    ENTROPY_MOE_THREADS: flags.threads,
    OMP_NUM_THREADS: flags.threads,
    MKL_NUM_THREADS: flags.threads,
  };
  const output = execFileSync(command, args.map(String), {
    env: { ...process.env, ...threads },
    stdio: 'pipe',
  });
  return JSON.parse(output.toString());
}

const ours = (args: unknown[]): Figures =>
  runForJson(process.execPath, [join(ROOT, 'packages/cli/dist/bin.js'), ...args, '--backend=native', '--json']);

const python = <Result = Figures>(script: string, ...args: unknown[]): Result =>
  runForJson(process.env.ENTROPY_MOE_PYTHON ?? 'python3', [join(ROOT, 'tooling/benchmarks/peers', script), ...args]);

const peer = (...args: unknown[]): Figures => python('with_memory.py', flags.peer, TEXT, ...args);

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the contenders in turn for several rounds, and gives the median of each figure. */
async function inTurn<Name extends string>(
  contenders: Record<Name, () => Figures | Promise<Figures>>,
): Promise<Record<Name, Figures>> {
  const entries = Object.entries<() => Figures | Promise<Figures>>(contenders);
  const runs = entries.map((): Figures[] => []);
  for (let round = 0; round < Number(flags.rounds); round++) {
    for (const [i, [, run]] of entries.entries()) runs[i].push(await run());
  }
  const medians = (all: Figures[]): Figures =>
    Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((figures) => figures[key]))]));
  return Object.fromEntries(entries.map(([name], i) => [name, medians(runs[i])])) as Record<Name, Figures>;
}

const show = (value: number, digits = 0): string =>
  Number.isFinite(value)
    ? value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    : '-';

function printTable(header: string[], rows: string[][]): void {
  console.log(`\n${[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`);
}

const denseModel = (size: string): BltModel => BltModel.create(presetConfig(size, { 'moe.router': 'dense' }));

/** Saves a model for Hugging Face to open. */
async function folderOf(model: BltModel): Promise<string> {
  const folder = mkdtempSync(join(scratch, 'model-'));
  await saveModel(model, folder);
  return folder;
}

async function training(): Promise<void> {
  const sizes = flags.sizes.split(',');
  const columns: [string, string][][] = [];
  for (const size of sizes) {
    const model = denseModel(size);
    const folder = await folderOf(model);
    model.dispose();
    const { rows, rowLength } = trainingConfig(size);
    const args = (router: string): string[] => [`--size=${size}`, `--router=${router}`, `--steps=${STEPS[size]}`];
    const { sparse, dense, peerSparse, peerDense, hf } = await inTurn({
      sparse: () => ours(['bench', TEXT, ...args('entropy')]),
      dense: () => ours(['bench', TEXT, ...args('dense')]),
      peerSparse: () => peer(...args('entropy')),
      peerDense: () => peer(...args('dense')),
      hf: () =>
        python(
          'hugging_face.py',
          'train',
          folder,
          TEXT,
          `--rows=${rows}`,
          `--length=${rowLength}`,
          `--steps=${STEPS[size]}`,
        ),
    });
    const ratio = (a: Figures, b: Figures, key = 'bytesPerSecond'): string => show(a[key] / b[key], 2);
    columns.push([
      ['Our EntropyMoE, bytes/s', show(sparse.bytesPerSecond)],
      ['Our dense, bytes/s', show(dense.bytesPerSecond)],
      ["Peer's EntropyMoE, bytes/s", show(peerSparse.bytesPerSecond)],
      ["Peer's dense, bytes/s", show(peerDense.bytesPerSecond)],
      ["Hugging Face's dense, bytes/s", show(hf.bytesPerSecond)],
      ["Our EntropyMoE over the peer's", ratio(sparse, peerSparse)],
      ["Our dense over Hugging Face's", ratio(dense, hf)],
      ['Our EntropyMoE over our dense', ratio(sparse, dense)],
      ["Peer's EntropyMoE over its dense", ratio(peerSparse, peerDense)],
      ['Our experts in use per layer, of 8', show(sparse.expertsInUse, 1)],
      ['Our peak memory with EntropyMoE, MB', show(sparse.peakMemoryBytes / 1e6)],
      ["Our peak memory over the peer's", ratio(sparse, peerSparse, 'peakMemoryBytes')],
    ]);
  }
  printTable(
    ['Training', ...sizes],
    columns[0].map(([label], row) => [label, ...columns.map((column) => column[row][1])]),
  );
}

interface Product {
  m: number;
  k: number;
  n: number;
  transposeA: boolean;
  transposeB: boolean;
}

function productSeconds({ m, k, n, transposeA, transposeB }: Product): number {
  const random = new Random('product');
  const a = tf.tensor(random.truncatedNormals(m * k, 1), transposeA ? [k, m] : [m, k]);
  const b = tf.tensor(random.truncatedNormals(k * n, 1), transposeB ? [n, k] : [k, n]);
  const seconds: number[] = [];
  for (const stop = performance.now() + 100; seconds.length < 5 || performance.now() < stop; ) {
    const start = performance.now();
    tf.matMul(a, b, transposeA, transposeB).dispose();
    seconds.push((performance.now() - start) / 1000);
  }
  tf.dispose([a, b]);
  return median(seconds);
}

async function products(): Promise<void> {
  // Rows, inputs and outputs of the local feed-forward, the global attention and one expert, at each size.
  const layers = flags.sizes.split(',').flatMap((size) => {
    const { encoder, global } = presetConfig(size);
    const { rows, rowLength } = trainingConfig(size);
    const patches = Math.round((rows * rowLength) / 4.5);
    return [
      [rows * rowLength, encoder.width, encoder.ffnWidth],
      [patches, global.width, global.width],
      [Math.round(patches / 4), global.width, global.ffnWidth / 2],
    ];
  });
  const all = layers.flatMap(([rows, inputs, outputs]): Product[] => [
    { m: rows, k: inputs, n: outputs, transposeA: false, transposeB: true },
    { m: rows, k: outputs, n: inputs, transposeA: false, transposeB: false },
    { m: outputs, k: rows, n: inputs, transposeA: true, transposeB: false },
  ]);
  const { native, torch } = await inTurn({
    native: () => Object.fromEntries(all.map(productSeconds).entries()),
    torch: () => Object.fromEntries(python<number[]>('matmul.py', JSON.stringify(all)).entries()),
  });
  const cell = (i: number): string =>
    `${show(torch[i] / native[i], 2)} (${show((2e-9 * all[i].m * all[i].k * all[i].n) / native[i])})`;
  printTable(
    ["Product over PyTorch's (our GFLOP/s)", 'x·Wᵀ', 'dy·W', 'dyᵀ·x'],
    layers.map((shape, i) => [shape.join(' × '), cell(3 * i), cell(3 * i + 1), cell(3 * i + 2)]),
  );
}

const PROMPT = readFileSync(TEXT).subarray(0, 64);
let seed = 0;

/** Continues the prompt `count` times, each from a fresh cache. Gives the speed, and the new ids with their entropies. */
async function continuePrompt(model: BltModel, maxBytes: number, count: number): Promise<[number, Sequence[]]> {
  const texts = Array.from({ length: count }, () => [...PROMPT]);
  const start = performance.now();
  for (const text of texts) {
    for await (const { byte } of generateStream(model, PROMPT, { maxBytes, seed: seed++, stopAtEos: false }))
      text.push(byte);
  }
  const bytesPerSecond = (1000 * maxBytes * count) / (performance.now() - start);
  const sequences = await Promise.all(texts.map((text) => model.sequence(encode(Uint8Array.from(text)))));
  return [
    bytesPerSecond,
    sequences.map(({ ids, entropies }) => ({ ids: ids.subarray(-maxBytes), entropies: entropies.subarray(-maxBytes) })),
  ];
}

async function generation(): Promise<void> {
  const model = denseModel('bench-s');
  // The weights are random, so the threshold is fitted to what the model generates. That also warms up V8.
  const [, sample] = await continuePrompt(model, 128, 24);
  model.config.patching = calibrateThreshold(sample, model.config.patching, 4.5);
  const folder = await folderOf(model);
  const sparse = await upcycle(model);
  const time = async (subject: BltModel, maxBytes: number, count = 1): Promise<Figures> => {
    const [bytesPerSecond, sequences] = await continuePrompt(subject, maxBytes, count);
    return { bytesPerSecond, patchLength: meanPatchLength(sequences, subject.config.patching) };
  };
  const runs = await inTurn({
    'Hugging Face, dense, 128 bytes': () =>
      python('hugging_face.py', 'generate', folder, TEXT, '--prompt=64', '--length=128'),
    'Ours, dense, 128 bytes, 16 times': () => time(model, 128, 16),
    'Ours, EntropyMoE, 128 bytes, 16 times': () => time(sparse, 128, 16),
    'Ours, EntropyMoE, 2,560 bytes': () => time(sparse, 2560),
  });
  const [hf] = Object.values(runs);
  printTable(
    ['Generation at bench-s, after 64 bytes', 'Bytes/s', "Over Hugging Face's", 'Mean patch length'],
    Object.entries(runs).map(([name, run]) => [
      name,
      show(run.bytesPerSecond),
      show(run.bytesPerSecond / hf.bytesPerSecond, 1),
      show(run.patchLength, 1),
    ]),
  );
  model.dispose();
  sparse.dispose();
}

/** The whole command, with empty corpus and entropy caches. Only the compiled kernels are there already. */
function timedTrain(copies: number, ...args: string[]): Promise<Figures> {
  let start = 0;
  const argumentsIn = (folder: string): string[] => {
    const path = join(folder, 'text.txt');
    writeFileSync(path, readFileSync(TEXT, 'utf8').repeat(copies));
    start = performance.now();
    return [path, ...args];
  };
  return measureTraining({ argumentsIn, threads: Number(flags.threads) }, ({ bitsPerByte, peakMemoryBytes }) => ({
    bitsPerByte,
    peakMemoryBytes,
    seconds: (performance.now() - start) / 1000,
  }));
}

async function recipe(): Promise<void> {
  const runs = {
    'Our default `train`, everything included': await timedTrain(1),
    "The peer's 1,000 bench-xs steps alone": peer('--size=bench-xs', '--steps=1000', '--evaluate'),
  };
  printTable(
    ['Last tenth held out', 'Seconds', 'Bits per byte'],
    Object.entries(runs).map(([name, run]) => [name, show(run.seconds, 1), show(run.bitsPerByte, 3)]),
  );
}

function longRows(): void {
  const rows = (length: number, window: number | null): string[] => {
    const windows = ['encoder', 'global', 'decoder'].map((stack) => `--set=${stack}.window=${window}`);
    const run = ours(['bench', TEXT, '--size=bench-s', '--steps=6', `--set=rowLength=${length}`, ...windows]);
    return [
      `8 rows of ${show(length)}, window ${window ?? 'none'}`,
      show(run.bytesPerSecond),
      show(run.peakMemoryBytes / 1e6),
    ];
  };
  printTable(
    ['EntropyMoE at bench-s', 'Bytes/s', 'Peak memory, MB'],
    [rows(256, 256), rows(2560, 256), rows(2560, null)],
  );
}

async function dataSize(): Promise<void> {
  const rows: string[][] = [];
  for (const copies of [1, 10]) {
    const run = await timedTrain(copies, '--steps=200', '--set=heldOutBytes=100000');
    rows.push([
      `${show((copies * readFileSync(TEXT).length) / 1e6, 1)} MB`,
      show(run.seconds, 1),
      show(run.peakMemoryBytes / 1e6),
    ]);
  }
  printTable(['`train --steps 200` on', 'Seconds', 'Peak memory, MB'], rows);
}

const sections: Record<string, () => void | Promise<void>> = {
  training,
  products,
  generation,
  recipe,
  longRows,
  dataSize,
};
console.log(`${cpus()[0].model}, ${device}, Node ${process.versions.node}; medians of ${flags.rounds} rounds.`);
try {
  for (const name of flags.only.split(',')) {
    if (!sections[name]) throw new Error(`--only takes some of ${Object.keys(sections).join(', ')}`);
    await sections[name]();
  }
} finally {
  rmSync(scratch, { recursive: true });
}
