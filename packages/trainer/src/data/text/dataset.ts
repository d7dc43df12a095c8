import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import type { PatchingConfig } from '@entropy-moe/patcher';
import type { Precision } from '@entropy-moe/tensor';
import type { MicroBatches } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import { documentsOf, heldOutSize, holdOut, type IdStream, sliceStream, spreadOver } from '../../batches/stream.js';
import type { RunFacts } from '../../plan/data-facts.js';
import type { Draft } from '../../plan/draft.js';
import { rowStride, type TrainingConfig } from '../../settings/config.js';
import type { Settings } from '../../settings/settings.js';
import type { Candidates, DataSummary, Dataset, Evaluation, EvaluationOptions } from '../dataset.js';
import { checkEnoughIds, LEAST_TEXT_BYTES } from '../entropy-training.js';
import { applyTextDefaults, applyTextLengthDefaults } from './defaults.js';
import { suitsLadder } from './ladder-defaults.js';
import { sharedShare } from './overlap.js';
import { shuffledRows } from './rows.js';
import { sampleOf } from './sample.js';
import { overfittingWarnings, resultWarnings } from './warnings.js';

const VALIDATION_ROW_BYTES = 1024;
/** What a held-out byte costs at the end, and the sample, in trained bytes. Scoring is in float32 whatever training is in. */
const COST = { float32: 0.35, bfloat16: 0.6, sample: 6000 };

/** Documents of plain text, in which every byte is learnt. */
export class TextDataset implements Dataset {
  readonly kind = 'text';
  readonly longestSequence = 0;

  /** `documents` counts those of the data. */
  constructor(
    readonly training: IdStream,
    readonly heldOut: IdStream,
    readonly heldOutBytes: number,
    private readonly documents: number,
  ) {}

  /** At most `mostBytes` are held out. */
  static withLastTenthHeldOut(
    stream: IdStream,
    { bytes, documents }: { bytes: number; documents: number },
    mostBytes: number,
  ): TextDataset {
    const { training, heldOut } = holdOut(stream, bytes, mostBytes);
    return new TextDataset(training, heldOut, heldOutSize(bytes, mostBytes), documents);
  }

  candidates(template: string): Candidates {
    if (template === 'auto') return { candidates: [this], warnings: [] };
    throw new InputError(
      '--template is for prompts with completions, and this data is plain text. Leave it out, or name the fields with -P and -C.',
    );
  }

  suitsLadder(steps?: number): boolean {
    return suitsLadder(this.training, steps);
  }

  applyDefaults(draft: Draft, run: RunFacts & { timed: boolean }): void {
    draft.setTemplate(undefined);
    applyTextDefaults(draft, this.training, run);
  }

  applyLengthDefaults(draft: Draft, run: RunFacts & { steps: number }): void {
    applyTextLengthDefaults(draft, this.training, run);
  }

  check({ training: config }: Settings): void {
    checkEnoughIds(this.training.length, config, Math.max(LEAST_TEXT_BYTES, 2 * rowStride(config)));
  }

  evaluationCost(precision: Precision): number {
    return COST[precision] * this.heldOut.length + COST.sample;
  }

  summary(): DataSummary {
    return {};
  }

  microBatches(entropies: StreamEntropies, config: TrainingConfig, patching: PatchingConfig): MicroBatches {
    return shuffledRows(this.training, entropies, config, patching);
  }

  async validate(model: BltModel, bytes: number): Promise<number | undefined> {
    const stretches = spreadOver(this.heldOut, bytes, VALIDATION_ROW_BYTES);
    const parts = stretches.flatMap(([start, end]) => [...documentsOf(sliceStream(this.heldOut, start, end))]);
    return parts.length > 0 ? (await bitsPerByte(model, parts)).bitsPerByte : undefined;
  }

  async evaluate(model: BltModel, { sampleBytes, seed, onScored }: EvaluationOptions): Promise<Evaluation> {
    const score = await bitsPerByte(model, documentsOf(this.heldOut), { onBatch: onScored });
    return {
      bitsPerByte: score.bitsPerByte,
      heldOutBytes: score.bytes,
      sample: await sampleOf(model, sampleBytes, seed, this.documents),
      warnings: resultWarnings(score.bitsPerByte, this.training, this.heldOut),
    };
  }

  sharedShare(signal?: AbortSignal): Promise<number> {
    return sharedShare(this.training, this.heldOut, signal);
  }

  warnings(config: TrainingConfig, run: RunFacts): string[] {
    return overfittingWarnings(config, this.training.length, run);
  }
}
