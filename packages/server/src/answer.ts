// The answer to a request for completions, whole or as a stream.
import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Assessment, BltModel } from '@entropy-moe/blt-model';
import { Random } from '@entropy-moe/core';
import { type CompletionChunk, complete, type Token } from './complete.js';
import type { Dialect } from './dialects.js';
import type { Queue } from './queue.js';
import type { Reply } from './reply.js';
import type { CompletionRequest } from './request.js';

/** Runs jobs 0 to `count - 1` as lanes come free. If one fails, the others are stopped before that is reported. */
async function eachInLanes(
  count: number,
  lanes: Queue,
  signal: AbortSignal,
  job: (index: number, stopped: AbortSignal) => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  signal.throwIfAborted();
  signal.addEventListener('abort', () => stop.abort(signal.reason));
  setMaxListeners(lanes.maxRunning, stop.signal);
  let next = 0;
  // Each worker queues again for every job, so a request with many completions does not shut out later ones.
  const work = async (): Promise<void> => {
    while (next < count) {
      const index = next++;
      await lanes.run(stop.signal, () => job(index, stop.signal));
    }
  };
  await Promise.all(Array.from({ length: lanes.maxRunning }, () => work().catch((error) => stop.abort(error))));
  stop.signal.throwIfAborted();
}

const assessmentOf = ({ confidence, calibrated, answers, withheld }: Assessment): object => ({
  confidence,
  calibrated,
  answers,
  withheld,
});

/** `lanes` bounds the completions that all requests together have in hand. */
export async function answer(
  { model, name, lanes, dialect }: { model: BltModel; name: string; lanes: Queue; dialect: Dialect },
  request: CompletionRequest,
  reply: Reply,
): Promise<void> {
  const { prompts, n, seed, stream } = request;
  const created = Math.floor(Date.now() / 1000);
  const envelope = { id: `${dialect.idPrefix}-${randomUUID()}`, object: dialect.object(stream), created, model: name };
  const send = (fields: object): Promise<void> => reply.event(JSON.stringify({ ...envelope, ...fields }));
  const choices: object[] = [];
  let generated = 0;
  await eachInLanes(prompts.length * n, lanes, reply.signal, async (index, stopped) => {
    // A prompt's first completion draws the numbers that `generate` does, wherever it stands in the batch.
    const random = new Random(seed, index % n === 0 ? 'sample' : `sample ${index % n}`);
    const tokens: Token[] = [];
    let sent = 0;
    const choiceOf = (chunk: CompletionChunk): object => ({
      index,
      ...dialect.content(chunk, request, sent++ === 0),
      finish_reason: chunk.end?.finishReason ?? null,
      ...(chunk.end && assessmentOf(chunk.end)),
    });
    for await (const chunk of complete(model, prompts[Math.floor(index / n)], request, random, stopped)) {
      generated += chunk.end?.generated ?? 0;
      if (stream) {
        await send({ choices: [choiceOf(chunk)] });
        continue;
      }
      for (const token of chunk.tokens) tokens.push(token);
      if (chunk.end) choices[index] = choiceOf({ tokens, end: chunk.end });
    }
  });
  const given = prompts.reduce((sum, { read }) => sum + read.length, 0);
  const usage = { prompt_tokens: given, completion_tokens: generated, total_tokens: given + generated };
  if (!stream) return reply.json({ ...envelope, choices, usage });
  if (request.streamUsage) await send({ choices: [], usage });
  await reply.lastEvent('[DONE]');
}
