// How `train` and `eval` show the scores of a task.
import type { LabelErrors, PairScores } from '@entropy-moe/eval';
import { withCommas } from './output.js';

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const LONGEST_LABEL = 40;

export function describePairScores(scores: Partial<PairScores>): string {
  const { exactMatch = 0, characterErrorRate = 0, bitsPerByte = 0, completions = 0 } = scores;
  const right = `${percent(exactMatch)} exact match on ${withCommas(completions)} completion${completions === 1 ? '' : 's'}`;
  return `${right}, ${percent(characterErrorRate)} character error rate, ${bitsPerByte.toFixed(4)} bits per byte`;
}

function quotedLabel(label: string): string {
  const characters = [...label];
  return JSON.stringify(
    characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL).join('')}...` : label,
  );
}

function describeLabelErrors({ worst, confusions }: LabelErrors): string[] {
  if (worst.length === 0) return [];
  return [
    '',
    'Worst labels:',
    ...worst.map(
      ({ label, right, examples }) => `  ${quotedLabel(label)}: ${withCommas(right)} of ${withCommas(examples)} right`,
    ),
    'Commonest confusions:',
    ...confusions.map(
      ({ completion, answer, count }) =>
        `  ${quotedLabel(completion)} taken for ${quotedLabel(answer)}: ${withCommas(count)}`,
    ),
  ];
}

/** Lines on the best baseline, and on where a classifier goes wrong. There are none for a text. */
export async function describeComparison({
  baselines: [best] = [],
  labelErrors,
}: Partial<PairScores>): Promise<string[]> {
  if (!best) return [];
  const { describeBaseline } = await import('@entropy-moe/eval');
  const scores = `${percent(best.exactMatch)} exact match, ${percent(best.characterErrorRate)} character error rate`;
  return [
    `Best baseline: ${scores}, by ${describeBaseline(best)}`,
    ...(labelErrors ? describeLabelErrors(labelErrors) : []),
  ];
}
