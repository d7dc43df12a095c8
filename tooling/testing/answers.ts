import { join } from 'node:path';
import { Session } from '@entropy-moe/blt-model';
import { END_OF_TURN } from '@entropy-moe/core';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from '../workspace.js';

/** It answers `7 snow` with `white`, and so on for `COLOURS`. Its template does not record any lengths. */
export const COLOUR_MODEL = join(ROOT, 'fixtures/model-v2-template');

/** The same task under `labels`, with a calibration. */
export const CALIBRATED_MODEL = join(ROOT, 'fixtures/model-v4-calibrated');

/** A stored int8 model of each template that searches for whole answers, with a prompt and its answer. */
export const SPELLED_MODELS = [
  { template: 'aligned', folder: join(ROOT, 'fixtures/model-v4-aligned'), prompt: 'exhaced', answer: 'E K S A S E D' },
  { template: 'labels', folder: join(ROOT, 'fixtures/model-v4-labels'), prompt: '7 Snow.', answer: 'white' },
];

/** For the rest of this test, every answer that has begun ends after so many bytes, all ASCII. */
export function endAnswersAfter(bytes: number): void {
  const written = new WeakMap<Session, number>();
  const real = Session.prototype.next;
  const next = vi.spyOn(Session.prototype, 'next').mockImplementation(async function (this: Session, ids) {
    // A list of ids is the prompt.
    if (typeof ids !== 'number') return real.call(this, ids);
    written.set(this, (written.get(this) ?? 0) + 1);
    const logits = new Float32Array(260);
    logits[written.get(this) === bytes ? END_OF_TURN : 'x'.charCodeAt(0) + 4] = 99;
    return logits;
  });
  onTestFinished(() => next.mockRestore());
}
