// The stored form of a comparison. Everything in the report is computed from it.
import { InputError, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { ARM_NAME, type ArmName, inOrder, isDefined } from './arms.js';

/**
 * Version 1 lacks `fromScratch`, `oneAnswer`, the fast figures of `cost`, and the arms `hash` and `no-experts`.
 * Version 3 is written only where a reader of version 2 would fail or be misled: with the user's own arms, another `subject`, or `minutes`.
 */
export const RESULTS_VERSION = 3;

export const armNameSchema = z.string().regex(ARM_NAME, 'is not the name of an arm');

export const definitionsSchema = z.record(
  armNameSchema,
  z.object({
    label: z.string(),
    router: z.string(),
    kind: z.enum(['main', 'control', 'ablation']),
    meaning: z.string(),
    overrides: z.record(z.string(), z.unknown()),
  }),
);

const count = z.int().nonnegative();
const numbers = <Key extends string>(...keys: Key[]): Record<Key, z.ZodNumber> =>
  Object.fromEntries(keys.map((key) => [key, z.number()])) as Record<Key, z.ZodNumber>;

/** Mean training loss over the updates since the point before. */
const curve = z.array(z.object({ step: count, bitsPerByte: z.number() }));

const cost = z.object({
  ...numbers('medianStepSeconds', 'bytesPerSecond', 'trainingSeconds', 'trainedBytes'),
  /** What one update in twenty beats. */
  fastStepSeconds: z.number().optional(),
  fastBytesPerSecond: z.number().optional(),
  /** Resident memory of the process that trained this arm and no other. */
  peakMemoryBytes: z.number(),
});

const measures = numbers(
  'activeExperts',
  'effectiveExperts',
  'top2Mass',
  'entropyJsd',
  'identityError',
  'splitPairs',
  'weightGap',
);

const expertUse = z.object({
  ...numbers('expert', 'patchMass', 'byteMass', 'rateShift'),
  meanEntropy: z.number().nullable(),
});

const routing = z.object({
  ...measures,
  ...numbers('patches', 'meanPatchLength', 'medianEntropy'),
  lengthCorrelation: z.number().nullable(),
  layers: z.array(z.object({ ...measures, ranked: z.array(expertUse) })),
});

const taskScore = z.object({
  ...numbers('rows', 'acc', 'accNorm', 'chance', 'truncated'),
  /** One character a row: 1 where the choice by `acc` is right. */
  correct: z.string().regex(/^[01]+$/),
  correctNorm: z.string().regex(/^[01]+$/),
  /** The model picked the same choice in each of several rows. */
  oneAnswer: z.boolean().optional(),
});

const run = z.object({
  arm: armNameSchema,
  seed: count,
  bitsPerByte: z.number(),
  /** Summed loss on each held-out batch. */
  batchNats: z.array(z.number()),
  /** On its first batch, before any update. */
  startBitsPerByte: z.number(),
  /** A hash of every update's counts of bytes and patches. */
  batchFingerprint: z.string(),
  parameters: z.object(numbers('active', 'total', 'routers')),
  backend: z.string(),
  curve,
  cost,
  routing: routing.nullable(),
  partition: z.array(z.array(z.object({ ...numbers('from', 'to'), experts: z.array(count) }))).nullable(),
  tasks: z.record(z.string(), taskScore),
});

/** The dense model that every arm continues. */
const base = z.object({
  bitsPerByte: z.number(),
  /** The size of each held-out batch. */
  batchBytes: z.array(count.min(1)).min(2),
  documents: count,
  curve,
});

const results = z
  .object({
    version: z.literal([1, 2, RESULTS_VERSION]),
    /** The arms began from random weights, and `base` is an untrained model. */
    fromScratch: z.boolean().optional(),
    /** The arms had equal time, this much each, and so made different numbers of updates. */
    minutes: z.number().positive().optional(),
    /** What the arms share, by name. */
    settings: z.record(z.string(), z.union([z.string(), z.number()])),
    expertWidth: z.enum(['half', 'full']),
    trainingBytes: count,
    /** What has been asked for; `runs` holds what is finished. */
    arms: z.array(armNameSchema),
    definitions: definitionsSchema.optional(),
    /** The arm that all others are compared with; `entropy` unless given. */
    subject: armNameSchema.optional(),
    seeds: z.array(count),
    plannedRuns: count,
    base,
    runs: z.array(run),
  })
  .refine(({ base, runs }) => runs.every(({ batchNats }) => batchNats.length === base.batchBytes.length), {
    path: ['runs'],
    message: 'each run needs one loss for every held-out batch',
  })
  .refine(
    (all) =>
      [all.subject ?? 'entropy', ...all.arms, ...all.runs.map(({ arm }) => arm)].every((arm) => isDefined(all, arm)),
    {
      path: ['definitions'],
      message: 'each arm that is not built in needs one',
    },
  );

export { base as baseSchema, run as runSchema };

export type Curve = z.infer<typeof curve>;
/** The time and memory of one run. */
export type Cost = z.infer<typeof cost>;
export type TaskScore = z.infer<typeof taskScore>;
/** One arm trained with one seed. */
export type Run = z.infer<typeof run>;
export type Base = z.infer<typeof base>;
/** All that a comparison has measured, as in `results.json`. */
export type Results = z.infer<typeof results>;

/** Checks the content of a results.json. An error starts with `source`. */
export function parseResults(value: unknown, source = 'Results'): Results {
  const { version } = Object(value);
  if (typeof version === 'number' && version > RESULTS_VERSION) {
    throw new InputError(`${source} has format version ${version}. Update entropy-moe to read it.`);
  }
  if (!Array.isArray(Object(value).runs)) {
    throw new InputError(`${source} holds no comparison. Give the results.json that "entropy-moe compare" wrote.`);
  }
  return validate(results, value, source);
}

/** An arm's finished runs, by rising seed. */
export function runsOf({ runs }: Results, arm: ArmName): Run[] {
  return runs.filter((run) => run.arm === arm).sort((a, b) => a.seed - b.seed);
}

/** The runs of two arms for each seed that both have finished. */
export function pairedRuns(results: Results, first: ArmName, second: ArmName): [Run, Run][] {
  const others = runsOf(results, second);
  return runsOf(results, first).flatMap((run) =>
    others.filter(({ seed }) => seed === run.seed).map((other): [Run, Run] => [run, other]),
  );
}

/** Those that were asked for, or have runs. */
export const allArms = ({ arms, runs }: Results): ArmName[] => inOrder([...arms, ...runs.map(({ arm }) => arm)]);

export const finishedArms = (results: Results): ArmName[] =>
  allArms(results).filter((arm) => runsOf(results, arm).length > 0);

export const subjectOf = ({ subject = 'entropy' }: Results): ArmName => subject;

export const taskNames = ({ runs }: Results): string[] => [...new Set(runs.flatMap((run) => Object.keys(run.tasks)))];
