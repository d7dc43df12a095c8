// Where a classifier goes wrong.

/** Where a classifier goes wrong most. */
export interface LabelErrors {
  /** The labels with the lowest share of right answers. */
  worst: { label: string; examples: number; right: number }[];
  /** The commonest wrong answers, each with the completion that was wanted. */
  confusions: { completion: string; answer: string; count: number }[];
}

const LISTED = 5;
/** Different completions that are counted, which bounds the memory on data that is no set of labels. */
const MOST_LABELS = 100_000;

export class Confusions {
  private readonly counts = new Map<string, Map<string, number>>();

  add(completion: string, answer: string): void {
    if (!this.counts.has(completion) && this.counts.size === MOST_LABELS) return;
    const answers = this.counts.get(completion) ?? new Map<string, number>();
    this.counts.set(completion, answers.set(answer, (answers.get(answer) ?? 0) + 1));
  }

  summary(): LabelErrors {
    const rows = [...this.counts];
    const worst = rows
      .map(([label, answers]) => ({
        label,
        examples: [...answers.values()].reduce((sum, count) => sum + count),
        right: answers.get(label) ?? 0,
      }))
      .filter(({ examples, right }) => right < examples)
      .sort((a, b) => a.right / a.examples - b.right / b.examples || b.examples - a.examples);
    const confusions = rows
      .flatMap(([completion, answers]) => Array.from(answers, ([answer, count]) => ({ completion, answer, count })))
      .filter(({ completion, answer }) => answer !== completion)
      .sort((a, b) => b.count - a.count);
    return { worst: worst.slice(0, LISTED), confusions: confusions.slice(0, LISTED) };
  }
}
