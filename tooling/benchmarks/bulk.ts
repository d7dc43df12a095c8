// Answers a second from `generate --prompts`, and the time to a first answer from a cold start, perhaps beside fastText's command.
//   tsx tooling/benchmarks/bulk.ts FOLDER [--prompts N] [--template NAME] [--fasttext PATH]
// FOLDER holds train, dev and test of a task, as .jsonl.gz. fastText needs one with labels; conda-forge has its command.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { exportModel } from '@entropy-moe/blt-model/node';
import { median } from '@entropy-moe/core';
import { ROOT } from '../workspace.js';
import { pairsIn } from './pairs.js';
import { measureTraining } from './train-command.js';

const { values: flags, positionals } = parseArgs({
  options: {
    prompts: { type: 'string', default: '45000' },
    template: { type: 'string', default: 'auto' },
    fasttext: { type: 'string' },
  },
  allowPositionals: true,
});
if (positionals.length !== 1)
  throw new Error('Usage: bulk.ts FOLDER [--prompts N] [--template NAME] [--fasttext PATH]');
const [train, dev, test] = ['train', 'dev', 'test'].map((split) => join(positionals[0], `${split}.jsonl.gz`));

const ROUNDS = 3;
/** Those that did best on clinc150's dev split. */
const FASTTEXT = '-epoch 50 -lr 1 -wordNgrams 2 -minn 2 -maxn 5 -bucket 200000 -verbose 0'.split(' ');

function secondsOf([program, ...args]: string[]): number {
  const began = performance.now();
  execFileSync(program, args, { stdio: 'ignore' });
  return (performance.now() - began) / 1000;
}

await measureTraining({ argumentsIn: () => [train, '--val', dev, '--template', flags.template] }, async ({ out }) => {
  await exportModel(out, `${out}-int8`, { dtype: 'int8' });
  const prompts = (await pairsIn(test)).map(({ prompt }) => `${prompt}\n`);
  const commands: Record<string, string[]> = {
    'entropy-moe': [process.execPath, join(ROOT, 'packages/cli/dist/bin.js'), 'generate', `${out}-int8`, '--prompts'],
  };
  if (flags.fasttext) {
    const labelled = (await pairsIn(train)).map(({ prompt, completion }) => `__label__${completion} ${prompt}\n`);
    writeFileSync(`${out}.train`, labelled.join(''));
    execFileSync(flags.fasttext, ['supervised', '-input', `${out}.train`, '-output', out, ...FASTTEXT]);
    commands.fastText = [flags.fasttext, 'predict-prob', `${out}.bin`];
  }
  for (const count of [1, Number(flags.prompts)]) {
    writeFileSync(`${out}.txt`, Array.from({ length: count }, (_, n) => prompts[n % prompts.length]).join(''));
    const rounds = Array.from({ length: ROUNDS }, () =>
      Object.values(commands).map((command) => secondsOf([...command, `${out}.txt`])),
    );
    for (const [i, name] of Object.keys(commands).entries()) {
      const seconds = median(rounds.map((round) => round[i]));
      console.log(`${name}: ${count} in ${seconds.toFixed(2)} s, ${(count / seconds).toFixed(0)} a second`);
    }
  }
});
