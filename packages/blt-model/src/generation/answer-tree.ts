import { InputError, VOCAB_SIZE } from '@entropy-moe/core';
import { logSumExp, type WholeAnswer } from '../spelling/speller.js';

/** Whole answers as choices of one byte after another, so that the decoding loop treats them like any other text. */
export class AnswerTree {
  /** [V]: the log-probability of each next id, among the answers that begin with the ids so far. */
  logProbs = new Float32Array(0);
  /** [V]: the same for the likeliest answer that each id leads to. Always taking the highest gives the likeliest of all. */
  peaks = new Float32Array(0);
  private left: WholeAnswer[];
  private length = 0;

  constructor(readonly answers: WholeAnswer[]) {
    this.left = answers;
    this.weigh();
  }

  /** The model's own log-probability of the ids so far and then this one. */
  totalWith(id: number): number {
    return logSumExp(this.after(id).map(({ logProb }) => logProb));
  }

  push(id: number): void {
    this.left = this.after(id);
    if (this.left.length === 0) {
      throw new InputError(
        `The logit processors chose a byte that no answer has after ${this.length} bytes. They can only choose among the template's answers.`,
      );
    }
    this.length++;
    this.weigh();
  }

  private after(id: number): WholeAnswer[] {
    return this.left.filter(({ ids }) => ids[this.length] === id);
  }

  private weigh(): void {
    const total = logSumExp(this.left.map(({ logProb }) => logProb));
    // One buffer serves both, since allocating it is most of the cost.
    const both = new Float32Array(2 * VOCAB_SIZE).fill(Number.NEGATIVE_INFINITY);
    const [logProbs, peaks] = [both.subarray(0, VOCAB_SIZE), both.subarray(VOCAB_SIZE)];
    for (const { ids, logProb } of this.left) {
      const id = ids[this.length];
      const [high, low] = [Math.max(logProbs[id], logProb - total), Math.min(logProbs[id], logProb - total)];
      logProbs[id] = Number.isFinite(low) ? Math.min(0, high + Math.log1p(Math.exp(low - high))) : high;
      peaks[id] = Math.max(peaks[id], logProb - total);
    }
    [this.logProbs, this.peaks] = [logProbs, peaks];
  }
}
