// Files that are read as they are, including JSON and CSV that turn out to hold no documents.
import { InputError } from '@entropy-moe/core';
import { LIMITS } from '../common/limits.js';
import type { Batch, PlacedRecord, Splitter } from '../common/options.js';

/** A text file is one document, and always ends with a line break. */
export function plainText(): Splitter {
  let endsLine = true;
  return {
    push(text: string): Batch {
      endsLine = text.endsWith('\n');
      return [{ text, last: false }];
    },
    end: (): Batch => [{ text: endsLine ? '' : '\n', last: true }],
  };
}

/** Reads a file as records if `accepts` the first of them, and otherwise as `asText` says. */
export class RecordsOrText implements Splitter {
  private chosen?: Splitter;
  private seen: string[] = [];
  private seenLength = 0;

  constructor(
    private readonly records: Splitter,
    private readonly accepts: (first: PlacedRecord) => boolean,
    private readonly asText: () => Splitter,
  ) {}

  push(chunk: string): Batch {
    if (this.chosen) return this.chosen.push(chunk);
    this.seen.push(chunk);
    this.seenLength += chunk.length;
    if (this.seenLength > LIMITS.firstRecord) return this.chooseText();
    // A line at a time, so that a fault in a later record is reported, and not taken for a sign of plain text.
    for (let at = 0; at < chunk.length; ) {
      const end = chunk.indexOf('\n', at) + 1 || chunk.length;
      const batch = this.attempt(() => this.records.push(chunk.slice(at, end)));
      if (!batch) return this.chooseText();
      if (batch.length > 0) {
        [this.chosen, this.seen] = [this.records, []];
        return batch.concat(this.records.push(chunk.slice(end)));
      }
      at = end;
    }
    return [];
  }

  end(): Batch {
    return this.chosen?.end() ?? this.attempt(() => this.records.end()) ?? this.chooseText().concat(this.end());
  }

  /** Undefined if the step fails, or gives a first record that is not accepted. */
  private attempt(step: () => Batch): Batch | undefined {
    try {
      const batch = step();
      return batch.length > 0 && 'place' in batch[0] && !this.accepts(batch[0]) ? undefined : batch;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private chooseText(): Batch {
    const text = this.asText();
    this.chosen = text;
    return this.seen.splice(0).flatMap((chunk) => text.push(chunk));
  }
}
