import { closeSync, createReadStream, fdatasyncSync, fstatSync, ftruncateSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '@entropy-moe/core';
import type { Phase, StepRecord } from '../../run/progress.js';
import { writeAll } from '../corpus/cache.js';
import { clearEvents, EventWriter } from './tensorboard.js';

export const LOG_FILES: Record<Phase, string> = { entropy: 'entropy-metrics.jsonl', main: 'metrics.jsonl' };
const PHASES = ['entropy', 'main'] as const;

/** One line of `metrics.jsonl`. */
export interface MetricsLine extends StepRecord {
  version: 1;
  /** When the step ended, in seconds since 1970. */
  time: number;
}

/** The steps that a training folder has logged, for the main model unless `phase` is `entropy`. */
export async function* readMetrics(folder: string, phase: Phase = 'main'): AsyncGenerator<MetricsLine> {
  const path = join(folder, LOG_FILES[phase]);
  let broken = 0;
  let number = 0;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    // Only the last line may be unfinished, as a kill leaves it.
    if (broken) throw new InputError(`${path}, line ${broken}: not valid JSON. Mend or remove that line.`);
    number++;
    let record: MetricsLine;
    try {
      record = JSON.parse(line);
    } catch {
      broken = number;
      continue;
    }
    yield record;
  }
}

/** The logs of a run: one line per step in a file per phase, and a copy for TensorBoard on request. */
export class MetricsLog {
  private readonly descriptors: Record<Phase, number>;
  private events?: EventWriter;

  /** Cuts each file back to the length that the checkpoint recorded, since the steps after it are done again. */
  constructor(
    private readonly folder: string,
    lengths: Record<Phase, number>,
  ) {
    const open = (phase: Phase): number => {
      const descriptor = openSync(join(folder, LOG_FILES[phase]), 'a');
      if (fstatSync(descriptor).size > lengths[phase]) ftruncateSync(descriptor, lengths[phase]);
      return descriptor;
    };
    this.descriptors = { entropy: open('entropy'), main: open('main') };
    clearEvents(folder);
  }

  /** Writes the steps so far for TensorBoard, and all later ones too. */
  async copyToTensorboard(): Promise<void> {
    this.events = new EventWriter(this.folder);
    for (const phase of PHASES) {
      for await (const line of readMetrics(this.folder, phase)) this.events.add(phase, line, line.time);
    }
  }

  add(phase: Phase, record: StepRecord): void {
    const expertLoad = record.expertLoad.map((loads) => loads.map((load) => Math.round(load * 1e6) / 1e6));
    const line: MetricsLine = { ...record, expertLoad, time: Date.now() / 1000, version: 1 };
    writeAll(this.descriptors[phase], Buffer.from(`${JSON.stringify(line)}\n`));
    this.events?.add(phase, line, line.time);
  }

  /** Waits until every line is on disk, and returns the lengths of the files. */
  flush(): Record<Phase, number> {
    const [entropy, main] = PHASES.map((phase) => {
      fdatasyncSync(this.descriptors[phase]);
      return fstatSync(this.descriptors[phase]).size;
    });
    return { entropy, main };
  }

  close(): void {
    for (const phase of PHASES) closeSync(this.descriptors[phase]);
    this.events?.close();
  }
}
