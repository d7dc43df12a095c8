// Which precision a run takes on the active backend, and what to say when that or the hardware changes.
import { InputError } from '@entropy-moe/core';
import { bfloat16Support, instructionSet, type Precision, tf } from '@entropy-moe/tensor';

/** What `auto` stands for. */
export const fastestPrecision = (): Precision => (bfloat16Support() === 'fast' ? 'bfloat16' : 'float32');

export const canComputeIn = (precision?: Precision): boolean =>
  precision !== 'bfloat16' || bfloat16Support() !== 'none';

export function checkPrecision(precision?: Precision): void {
  if (canComputeIn(precision)) return;
  throw new InputError(`The ${tf.getBackend()} backend has no bfloat16 products. Use --precision float32 or auto.`);
}

/** All that decides a run's rounding, in words. The number of threads does not. */
export function arithmeticOf(precision: Precision = 'float32'): string {
  const emulated = precision === 'bfloat16' && bfloat16Support() === 'emulated';
  const set = instructionSet();
  return `${emulated ? 'emulated ' : ''}${precision} on ${tf.getBackend()}${set ? ` with ${set}` : ''}`;
}

/** `before` is the arithmetic of a resumed run, if its checkpoint says. */
export function precisionNotes(precision: Precision | undefined, before?: string | null): string[] {
  const now = arithmeticOf(precision);
  const notes: string[] = [];
  if (before && before !== now) {
    notes.push(
      `This run was saved in ${before}, and goes on in ${now}. It sees the same batches at the same rates, ` +
        "but rounds differently, so its weights will not equal an unbroken run's bit for bit.",
    );
  }
  if (precision === 'bfloat16' && bfloat16Support() !== 'fast') {
    notes.push('bfloat16 gains no speed here. --precision float32 is as fast or faster, and can be given on --resume.');
  }
  return notes;
}
