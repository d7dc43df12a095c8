import { workQueue } from '@entropy-moe/core';

/** Choosing a backend switches between several, so it must not overlap. */
export const inTurn: ReturnType<typeof workQueue> = workQueue();
