// Whether confidence is true: of the answers that are given 0.9, nine in ten should be right.
import { sum } from '@entropy-moe/core';

/** Answers whose confidence lies in one tenth of the scale. */
export interface ReliabilityBin {
  /** The lower end of the tenth. */
  from: number;
  answers: number;
  /** Their mean, and the share that is right. */
  confidence: number;
  exactMatch: number;
}

/** The answers that have at least `minConfidence`. */
export interface TakenAnswers {
  minConfidence: number;
  /** Of all answers. */
  share: number;
  /** The share of them that is right; null if there are none. */
  precision: number | null;
}

/** How true a model's confidence was. */
export interface Reliability {
  /** The expected calibration error: the gap between confidence and exact match in ten bins, weighted by their answers. */
  calibrationError: number;
  /** The bins that are not empty. */
  reliability: ReliabilityBin[];
  /** The most answers that a threshold lets through with 95% and with 99% of them right, and that threshold. */
  coverage: { precision: number; share: number; minConfidence: number | null }[];
  /** Only with `minConfidence`. */
  taken?: TakenAnswers;
}

const BINS = 10;
/** Thresholds have four decimals, which bounds the memory. */
const STEPS = 10_000;
const PRECISIONS = [0.95, 0.99];

export class ConfidenceTally {
  private readonly answers = new Float64Array(STEPS);
  private readonly right = new Float64Array(STEPS);
  private readonly confidence = new Float64Array(STEPS);
  private readonly taken = { answers: 0, right: 0 };
  private count = 0;

  constructor(private readonly minConfidence?: number) {}

  add(confidence: number, isRight: boolean): void {
    const step = Math.min(STEPS - 1, Math.floor(confidence * STEPS));
    this.answers[step]++;
    this.right[step] += Number(isRight);
    this.confidence[step] += confidence;
    this.count++;
    if (confidence < (this.minConfidence ?? 0)) return;
    this.taken.answers++;
    this.taken.right += Number(isRight);
  }

  summary(): Reliability {
    const { count, minConfidence, taken } = this;
    const reliability = Array.from({ length: BINS }, (_, bin) => this.bin(bin)).filter(({ answers }) => answers > 0);
    const gaps = sum(reliability.map((bin) => bin.answers * Math.abs(bin.confidence - bin.exactMatch)));
    const precision = taken.answers > 0 ? taken.right / taken.answers : null;
    return {
      calibrationError: gaps / count,
      reliability,
      coverage: PRECISIONS.map((wanted) => this.coverageAt(wanted)),
      ...(minConfidence !== undefined && { taken: { minConfidence, share: taken.answers / count, precision } }),
    };
  }

  private bin(bin: number): ReliabilityBin {
    const [answers, right, confidence] = [this.answers, this.right, this.confidence].map((steps) =>
      sum(steps.subarray((bin * STEPS) / BINS, ((bin + 1) * STEPS) / BINS)),
    );
    return { from: bin / BINS, answers, confidence: confidence / answers, exactMatch: right / answers };
  }

  private coverageAt(precision: number): Reliability['coverage'][number] {
    let most: Reliability['coverage'][number] = { precision, share: 0, minConfidence: null };
    for (let step = STEPS - 1, answers = 0, right = 0; step >= 0; step--) {
      [answers, right] = [answers + this.answers[step], right + this.right[step]];
      if (this.answers[step] > 0 && right / answers >= precision)
        most = { precision, share: answers / this.count, minConfidence: step / STEPS };
    }
    return most;
  }
}
