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

/** Lines on the alternatives, and on how far confidence can be relied on. */
export function describeConfidence({ amongBest, calibrationError, calibrated, coverage, taken }: PairScores): string[] {
  const lines = [
    ...(amongBest ? [`The right answer is among the best ${amongBest.best} for ${percent(amongBest.exactMatch)}`] : []),
    `Calibration error: ${calibrationError.toFixed(3)}${calibrated ? '' : ", of the model's own probability, since it has no calibration"}`,
    ...coverage.map(({ precision, share, minConfidence }) => {
      const threshold = minConfidence ? `, with --min-confidence ${minConfidence}` : '';
      return `At ${100 * precision}% precision, ${percent(share)} of the answers can be taken${share < 1 ? threshold : ''}`;
    }),
  ];
  if (!taken) return lines;
  const right = taken.precision === null ? '' : `, and ${percent(taken.precision)} of those are right`;
  return [
    ...lines,
    `A confidence of ${taken.minConfidence} lets ${percent(taken.share)} of the answers through${right}`,
  ];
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
