import { tf } from '@entropy-moe/tensor/lean';

type Start = () => Promise<unknown>;

let starting: Promise<unknown> | undefined;

/** Starts a backend, unless one is active. */
export async function ensureBackend(start: Start): Promise<void> {
  if (!starting && tf.getBackend()) return;
  starting ??= start().finally(() => {
    starting = undefined;
  });
  await starting;
}

/** The trainer, with a backend to train on. It is loaded on first use, so a program that only asks does without it. */
export async function trainerOn(start: Start): Promise<typeof import('@entropy-moe/trainer')> {
  await ensureBackend(start);
  return import('@entropy-moe/trainer');
}
