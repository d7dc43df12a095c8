import { BYTE_OFFSET, END_OF_TURN, InputError, toBytes, VOCAB_SIZE } from '@entropy-moe/core';
import { logSumExp, type ScoredText } from '../spelling/speller.js';

/** Whole answers as choices of one byte after another, so that the decoding loop treats them like any other text. */
export class AnswerTree {
  /** [V]: the log-probability of each next id, among the answers that begin with the ids so far. */
  logProbs = new Float32Array(0);
  /** [V]: the same for the likeliest answer that each id leads to. Always taking the highest gives the likeliest of all. */
  peaks = new Float32Array(0);
  private left: { bytes: Uint8Array; logProb: number }[];
  private length = 0;

  constructor(answers: ScoredText[]) {
    this.left = answers.map(({ text, logProb }) => ({ bytes: toBytes(text), logProb }));
    this.weigh();
  }

  push(id: number): void {
    this.left = this.left.filter(({ bytes }) => this.nextIn(bytes) === id);
    if (this.left.length === 0) {
      throw new InputError(
        `The logit processors chose a byte that no answer has after ${this.length} bytes. They can only choose among the template's answers.`,
      );
    }
    this.length++;
    this.weigh();
  }

  private nextIn(bytes: Uint8Array): number {
    return this.length < bytes.length ? bytes[this.length] + BYTE_OFFSET : END_OF_TURN;
  }

  private weigh(): void {
    const total = logSumExp(this.left.map(({ logProb }) => logProb));
    this.logProbs = new Float32Array(VOCAB_SIZE).fill(Number.NEGATIVE_INFINITY);
    this.peaks = this.logProbs.slice();
    for (const { bytes, logProb } of this.left) {
      const id = this.nextIn(bytes);
      this.logProbs[id] = Math.min(0, logSumExp([this.logProbs[id], logProb - total]));
      this.peaks[id] = Math.max(this.peaks[id], logProb - total);
    }
  }
}
