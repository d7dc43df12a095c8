// The EntropyMoE paper's figures (BLT-1B continued on FineWeb-Edu, seed 42), shown for reference.
import type { ArmName } from '../arms.js';

interface PaperArm {
  bitsPerByte?: number;
  /** Entropy minus this arm. */
  difference?: number;
  /** Percent, in the order of `PAPER_COLUMNS`. */
  accuracy?: number[];
  /** Active experts, effective experts, top-2 mass, entropy JSD. */
  routing?: [number, number, number, number];
  /** Step time, throughput and active memory over the dense arm's. */
  cost?: [number, number, number];
}

export const SIX_TASKS = ['piqa', 'hellaswag', 'arc_easy', 'arc_challenge', 'openbookqa', 'boolq'];

export const PAPER_COLUMNS = [...SIX_TASKS, 'mmlu', 'Avg-6'];

export const PAPER: Partial<Record<ArmName, PaperArm>> = {
  dense: {
    bitsPerByte: 0.8442,
    difference: -0.009152,
    accuracy: [72.09, 55.61, 57.5, 37.29, 26.4, 52.32, 24.73, 50.2],
    cost: [1, 1, 1],
  },
  entropy: {
    bitsPerByte: 0.8351,
    accuracy: [72.42, 56.76, 57.14, 36.61, 26.8, 52.14, 25.1, 50.31],
    routing: [3.12, 2.59, 0.891, 0.1263],
    cost: [2.001, 0.498, 38.1 / 22.14],
  },
  hidden: {
    bitsPerByte: 0.8432,
    difference: -0.008137,
    accuracy: [71.93, 55.84, 58.55, 36.61, 26.6, 51.53, 24.31, 50.18],
    routing: [7.84, 5.94, 0.554, 0.004],
    cost: [2.189, 0.455, 38.15 / 22.14],
  },
  hybrid: {
    bitsPerByte: 0.843,
    difference: -0.00797,
    accuracy: [71.87, 55.56, 56.97, 36.27, 27, 52.05, 24.34, 49.95],
    routing: [5.04, 3.7, 0.767, 0.0024],
    cost: [2.081, 0.48, 38.1 / 22.14],
  },
  // The mean of its two seeds.
  'patch-count': { difference: -0.000526 },
};

/** The paper compares only entropy with the others. */
export const paperDifference = ({ arm, baseline }: Record<'arm' | 'baseline', ArmName>): number | undefined =>
  arm === 'entropy' ? PAPER[baseline]?.difference : undefined;

export const CITATION =
  'The paper is "EntropyMoE: Entropy-Aware Sparse Expert Routing for Tokenizer-Free LLMs", by Liu, Yu, Zhang, Gao and Zhang.';
