import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addBench } from './commands/bench.js';
import { addBuildCuda } from './commands/build-cuda.js';
import { addCompare } from './commands/compare.js';
import { addDoctor } from './commands/doctor.js';
import { addEval } from './commands/eval.js';
import { addExport } from './commands/export.js';
import { addGenerate } from './commands/generate.js';
import { addInfo } from './commands/info.js';
import { addPrune } from './commands/prune.js';
import { addReport } from './commands/report.js';
import { addScore } from './commands/score.js';
import { addServe } from './commands/serve.js';
import { addTrain } from './commands/train.js';
import { addUpcycle } from './commands/upcycle.js';

/** Each file under commands/ adds one command. Heavy packages are imported inside its action, so that help is instant. */
export function createProgram(): Command {
  const program = new Command('entropy-moe')
    .description('Train, study and run tokenizer-free language models: BLT and EntropyMoE.')
    .version(manifest.version)
    .showSuggestionAfterError()
    .exitOverride();

  addTrain(program);
  addEval(program);
  addScore(program);
  addGenerate(program);
  addServe(program);
  addExport(program);
  addUpcycle(program);
  addPrune(program);
  addCompare(program);
  addReport(program);
  addInfo(program);
  addBench(program);
  addDoctor(program);
  addBuildCuda(program);

  return program;
}
