// What each field of a record is for. It follows from their names, so records that are alike share one plan.
import { foldName, printable } from '../common/fields.js';
import type { PairRequest } from '../common/options.js';
import { layoutOf, type PairLayout } from './layouts.js';

const PURPOSES = {
  system: /^system(_prompt|_message)?$/,
  history: /^history$/,
  tools: /^(tools|functions)$/,
  /** Whether the answer is a good one. */
  verdicts: /^(label|kto_tag|weight)$/,
  media: /^(image|video|audio)s?$/,
  material: /^(input|context|passage|choices|options)$/,
};

export type RecordPlan = PairLayout &
  Record<keyof typeof PURPOSES | 'others', string[]> & {
    /** The choice of the two sides in words, unless it goes without saying. */
    choice?: string;
    isCompletionNamed: boolean;
  };

function choiceOf({ prompt, completion, chat }: PairLayout, request: PairRequest): string | undefined {
  const given = [request.promptField ?? 'prompt', request.completionField ?? 'completion'].flat();
  const isAsGiven = foldName(given.join()) === foldName([...prompt, completion].join());
  if (isAsGiven || completion === undefined || prompt.length === 0 || chat !== undefined) return undefined;
  const name = (field: string): string => (/^\d+$/.test(field) ? `column ${field}` : `"${printable(field)}"`);
  return `the prompt is ${prompt.map(name).join(' with ')}, and the completion is ${name(completion)}`;
}

export function planOf(names: readonly string[], request: PairRequest): RecordPlan {
  const layout = layoutOf(names, request);
  const sides = [...layout.prompt, layout.completion, layout.chat];
  const plan: RecordPlan = {
    ...layout,
    choice: choiceOf(layout, request),
    isCompletionNamed: request.completionField !== undefined,
    system: [],
    history: [],
    tools: [],
    verdicts: [],
    media: [],
    material: [],
    others: [],
  };
  const purposes = Object.keys(PURPOSES) as (keyof typeof PURPOSES)[];
  for (const name of names) {
    if (!sides.includes(name)) plan[purposes.find((one) => PURPOSES[one].test(foldName(name))) ?? 'others'].push(name);
  }
  return plan;
}
