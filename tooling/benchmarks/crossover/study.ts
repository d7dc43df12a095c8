// The file that names the designs and runs of the comparison at equal time, and gathers what is measured.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Choices } from '@entropy-moe/trainer';

export interface Design {
  choices: Choices;
  /** The earlier design that it takes turns with, by default the first. The more alike they are, the better their ratio carries over to another machine. */
  timedBeside?: string;
  /** Where that ratio was measured, by default on the study's machine. */
  timedOn?: string;
  /** The ratio, times the other design's seconds. */
  secondsPerStep?: number;
  /** The time to decode a byte, as a multiple of the first design's. */
  decodingCost?: number;
}

export interface Run {
  design: string;
  minutes: number;
  seed: number;
  result?: { steps: number; dev: number; test: number; activeParameters: number; parameters: number };
}

export interface Study {
  version: 1;
  /** Where the first design's steps were timed. */
  machine: string;
  /** Where decoding was timed. */
  decodingMachine?: string;
  /** Every run has it, even on a processor that has to emulate it. */
  precision: Choices['precision'];
  designs: Record<string, Design>;
  runs: Run[];
}

export const readStudy = (file: string): Study => JSON.parse(readFileSync(file, 'utf8'));

/** The file is read again, since runs may have been added to it meanwhile. */
export function changeStudy(file: string, edit: (study: Study) => void): void {
  const study = readStudy(file);
  edit(study);
  writeFileSync(file, `${JSON.stringify(study, null, 2)}\n`);
}
