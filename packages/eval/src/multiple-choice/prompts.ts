import { InputError, Random, refuseUnknownOptions, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { type MultipleChoiceTask, type Question, TASK_OPTIONS, type TaskOptions } from './task.js';

const optionsSchema = z.object({
  fewShot: z.int().min(0).default(0),
  limit: z.int().min(1).optional(),
  sample: z.enum(['random', 'first']).default('random'),
  seed: z.int().default(0),
});

const solved = ({ prompt, choices, answer }: Question): string => `${prompt} ${choices[answer]}\n\n`;

const header = ({ subject }: Question): string =>
  subject === undefined
    ? ''
    : `The following are multiple choice questions (with answers) about ${subject.replaceAll('_', ' ')}.\n\n`;

/** The first `count` of a pool in its own order or, with `random`, in a shuffled one, other than `question` itself. */
function drawExamples(pool: Question[], question: Question, count: number, random?: Random): Question[] {
  const examples: Question[] = [];
  // A Fisher-Yates shuffle that records only the places it has touched, since a pool may be a whole training split.
  const moved = new Map<number, number>();
  for (let i = 0; i < pool.length && examples.length < count; i++) {
    const j = i + (random?.integer(pool.length - i) ?? 0);
    const example = pool[moved.get(j) ?? j];
    moved.set(j, moved.get(i) ?? i);
    if (example.prompt !== question.prompt || example.choices.join('\n') !== question.choices.join('\n'))
      examples.push(example);
  }
  return examples;
}

/**
 * Applies the limit and completes the prompts. Examples come from `examples`, or else from the other questions:
 * the first of the same subject where there are subjects, and otherwise a draw that depends on the seed and row alone.
 */
export function createTask(
  name: string,
  questions: Question[],
  options: TaskOptions & { examples?: Question[] } = {},
): MultipleChoiceTask {
  refuseUnknownOptions(options, [...TASK_OPTIONS, 'examples'], 'createTask');
  const { fewShot, limit = questions.length, sample, seed } = validate(optionsSchema, options, `Task ${name}`);
  if (questions.length === 0) throw new InputError(`Task ${name} has no rows.`);
  const pools = new Map<string | undefined, Question[]>();
  for (const example of options.examples ?? questions) {
    if (!pools.has(example.subject)) pools.set(example.subject, []);
    pools.get(example.subject)?.push(example);
  }
  const order = [...questions.keys()];
  if (sample === 'random') new Random(seed, 'task rows').shuffle(order);
  const kept = order.slice(0, limit).sort((a, b) => a - b);
  const rows = kept.map((index) => {
    const question = questions[index];
    const random = question.subject === undefined ? new Random(seed, 'few-shot', index) : undefined;
    const examples = drawExamples(pools.get(question.subject) ?? [], question, fewShot, random);
    if (examples.length < fewShot) {
      const scope = question.subject === undefined ? '' : ` on ${question.subject}`;
      throw new InputError(
        `Task ${name} has only ${examples.length} examples${scope}, not ${fewShot}. Lower --few-shot.`,
      );
    }
    return { ...question, index, prompt: header(question) + examples.map(solved).join('') + question.prompt };
  });
  const totalRows = questions.length;
  return {
    name,
    files: [],
    totalRows,
    ...(rows.length < totalRows && { sample }),
    seed,
    fewShot,
    exampleFiles: [],
    rows,
  };
}
