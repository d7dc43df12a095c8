import { existsSync, statSync } from 'node:fs';
import { InputError, messageOf, refuseUnknownOptions } from '@entropy-moe/core';
import { FolderLock } from '@entropy-moe/trainer/node';
import { ARM_NAMES, type ArmName, armOf, inOrder, isBuiltIn } from '../arms.js';
import { plural } from '../format.js';
import { RESULTS_VERSION, type Results, type Run } from '../results.js';
import { inChild, inParallel } from './child.js';
import { DEFAULTS } from './defaults.js';
import { describePlan } from './describe.js';
import { ComparisonFolder, type Manifest, type RunId, writeJson } from './folder.js';
import { checkInputs } from './inputs.js';
import { COMPARE_OPTIONS, type CompareOptions, type CompareProgress, type Comparison, type Design } from './options.js';
import { nameOfChoice, withChoices } from './own-arms.js';
import type { Plan } from './protocol.js';
import { publish } from './report-files.js';

const ascending = (seeds: readonly number[]): number[] => [...new Set(seeds)].sort((a, b) => a - b);
const nameOf = ({ arm, seed }: RunId): string => `${arm}, seed ${seed}`;

/** Seed by seed, so that an unfinished comparison is a smaller whole one. */
const grid = (arms: readonly string[], seeds: readonly number[]): RunId[] =>
  ascending(seeds).flatMap((seed) => inOrder(arms).map((arm) => ({ arm, seed })));

const usualSubject = (arms: ArmName[]): ArmName =>
  arms.includes('entropy') ? 'entropy' : (arms.find((arm) => !isBuiltIn(arm)) ?? 'entropy');

function checkSelection({ out, arms, seeds, tasks = [], jobs = 1, minutes = 1 }: CompareOptions): void {
  if (!out || statSync(out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`"${out}" is not a folder. Choose another --out.`);
  }
  if (arms?.length === 0) throw new InputError(`There is no arm "". Choose from ${ARM_NAMES.join(', ')}.`);
  withChoices({}, arms ?? []);
  if (seeds && !(seeds.length > 0 && seeds.every((seed) => Number.isSafeInteger(seed) && seed >= 0))) {
    throw new InputError('Give one or more seeds, each a whole number of 0 or more.');
  }
  if (!(Number.isSafeInteger(jobs) && jobs > 0)) throw new InputError('jobs must be a whole number of 1 or more.');
  if (!(Number.isFinite(minutes) && minutes > 0)) throw new InputError('minutes must be a number above 0.');
  const twice = tasks.find(({ name }, i) => tasks.findIndex((task) => task.name === name) !== i);
  if (twice) throw new InputError(`The task ${twice.name} is given twice. Drop one, or give it another name.`);
}

/** Checks the request against the folder, and records it there. */
async function prepare(folder: ComparisonFolder, design: Design, options: CompareOptions): Promise<[Manifest, Plan]> {
  const earlier = await folder.readManifest();
  const { arms = earlier?.arms ?? ARM_NAMES, seeds = earlier?.seeds ?? DEFAULTS.seeds, tasks = [] } = options;
  const { subject = earlier?.subject } = options;
  const definitions = withChoices(earlier?.definitions ?? {}, arms);
  const wanted = arms.map(nameOfChoice);
  const all = inOrder([...(earlier?.arms ?? []), ...wanted]);
  if (subject !== undefined && !all.includes(subject))
    throw new InputError(`The subject "${subject}" is not among the arms, which are ${all.join(', ')}.`);
  const toRun = Object.fromEntries(wanted.map((name) => [name, armOf({ definitions }, name)]));
  const plan = (await inChild({ kind: 'plan', design, protocol: earlier?.protocol, arms: toRun }, options)) as Plan;
  const isPlain = all.every(isBuiltIn) && subject === undefined && !plan.protocol.minutes;
  const manifest: Manifest = {
    ...(isPlain ? { version: 1 } : { version: 2, definitions, subject }),
    protocol: plan.protocol,
    arms: all,
    seeds: ascending([...(earlier?.seeds ?? []), ...seeds]),
    tasks: earlier?.tasks ?? [],
  };
  // The folder is marked as a comparison before anything else goes in, and tasks are listed only once they are stored.
  await folder.writeManifest(manifest);
  const stored = new Map(manifest.tasks.map((task) => [task.name, task]));
  for (const task of tasks) {
    const entry = folder.describeTask(task);
    await writeJson(folder.taskFile(entry), { task });
    stored.set(task.name, entry);
  }
  manifest.tasks = [...stored.values()];
  await folder.writeManifest(manifest);
  return [manifest, plan];
}

async function runComparison(options: CompareOptions, lock: FolderLock): Promise<Comparison> {
  const { arms, subject: _subject, seeds, tasks: _tasks, jobs = 1, signal, onProgress, ...design } = options;
  const folder = new ComparisonFolder(design.out);
  const [manifest, plan] = await prepare(folder, design, options);
  const { protocol, tasks } = manifest;
  const taskSettings = tasks.map(({ name, description }) => [`task ${name}`, description]);
  const settings = { ...describePlan(design, plan), ...Object.fromEntries(taskSettings) };

  const everything = grid(manifest.arms, manifest.seeds);
  const wanted = new Set(grid(arms?.map(nameOfChoice) ?? manifest.arms, seeds ?? manifest.seeds).map(nameOf));
  const isScored = (id: RunId): boolean => existsSync(folder.runFile(id));
  const isDone = (id: RunId): boolean =>
    isScored(id) && folder.missingTasks(id, armOf(manifest, id.arm), tasks).length === 0;
  const planned = everything.filter((id) => wanted.has(nameOf(id)) || isScored(id));
  const tally = (): { runs: number; finished: number } => ({
    runs: planned.length,
    finished: planned.filter(isDone).length,
  });
  const hasBase = existsSync(folder.baseFile);
  const rounds = Math.ceil(planned.filter((id) => !isScored(id)).length / jobs);
  const seconds = plan.estimate && (hasBase ? 0 : plan.estimate.dense) + rounds * plan.estimate.run;
  onProgress?.({ type: 'plan', settings, notes: plan.notes, seconds, ...tally() });

  if (!hasBase) {
    onProgress?.({ type: 'begin', name: protocol.fromScratch ? 'an untrained model' : 'the dense model' });
    await inChild({ kind: 'dense', design, protocol }, { signal, onProgress });
  }
  const base = await folder.readBase();
  const runs = new Map<RunId, Run | undefined>();
  for (const id of planned) runs.set(id, await folder.readRun(id, tasks));
  const shown = inOrder(planned.map(({ arm }) => arm));
  const subject = manifest.subject ?? usualSubject(shown);
  const save = (): Promise<Comparison> => {
    lock.check();
    return publish(folder.path, {
      version: subject === 'entropy' && shown.every(isBuiltIn) && !protocol.minutes ? 2 : RESULTS_VERSION,
      fromScratch: protocol.fromScratch,
      minutes: protocol.minutes,
      settings,
      expertWidth: protocol.continued['moe.expertWidth'] as Results['expertWidth'],
      trainingBytes: protocol.trainingBytes,
      arms: shown,
      definitions: Object.fromEntries([...shown, subject].map((arm) => [arm, armOf(manifest, arm)])),
      subject,
      seeds: ascending(planned.map(({ seed }) => seed)),
      plannedRuns: planned.length,
      base,
      runs: [...runs.values()].filter((run) => run !== undefined),
    });
  };

  let saved = save();
  await saved;
  const failures: string[] = [];
  await inParallel(
    planned.filter((id) => !isDone(id)),
    jobs,
    async (id) => {
      const name = nameOf(id);
      onProgress?.({ type: 'begin', name });
      const forward = (event: CompareProgress): void =>
        onProgress?.(event.type === 'training' ? { ...event, name } : event);
      const job = { kind: 'arm', design, protocol, id, arm: armOf(manifest, id.arm), tasks } as const;
      await inChild(job, { signal, jobs, onProgress: forward }).catch((error: unknown) => {
        if (signal?.aborted) throw error;
        failures.push(`${name}: ${messageOf(error)}`);
        onProgress?.({ type: 'failed', name, message: messageOf(error) });
      });
      const run = await folder.readRun(id, tasks);
      runs.set(id, run);
      saved = saved.then(save);
      await saved;
      if (run && isDone(id)) onProgress?.({ type: 'finished', run, name, ...tally() });
    },
  );
  if (failures.length === 0) return saved;
  const remedy = `The report in ${folder.path} has the rest, and the same command tries again.`;
  throw new InputError(`${plural(failures.length, 'run')} failed. ${remedy} The first was ${failures[0]}`);
}

/**
 * Does all that `entropy-moe compare` does: trains or loads a dense model, continues it as each arm with each seed,
 * and writes results.json and report.html to `out` after every run. Called again, it does only what is missing.
 */
export async function compare(options: CompareOptions): Promise<Comparison> {
  refuseUnknownOptions(options, COMPARE_OPTIONS, 'compare');
  checkSelection(options);
  const { out, signal } = options;
  await checkInputs(options);
  const lock = await FolderLock.acquire(out, { signal });
  try {
    return await runComparison(options, lock);
  } finally {
    lock.release();
  }
}
