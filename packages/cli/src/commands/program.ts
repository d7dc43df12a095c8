import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { withPlugins } from '../options.js';
import { addBench } from './bench.js';
import { addBuildCuda } from './build-cuda.js';
import { addCompare } from './compare.js';
import { addDoctor } from './doctor.js';
import { addEval } from './eval.js';
import { addExport } from './export.js';
import { addGenerate } from './generate.js';
import { addInfo } from './info.js';
import { addPrune } from './prune.js';
import { addReport } from './report.js';
import { addScore } from './score.js';
import { addServe } from './serve.js';
import { addTrain } from './train.js';
import { addUpcycle } from './upcycle.js';

const WITHOUT_MODELS = ['report', 'doctor', 'build-cuda'];

/** Each file beside this one adds one command. Heavy packages are imported inside its action, so that help is instant. */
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
  for (const command of program.commands) if (!WITHOUT_MODELS.includes(command.name())) withPlugins(command);

  return program;
}
