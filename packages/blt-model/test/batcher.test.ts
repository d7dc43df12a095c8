// What happens to the other sessions of a pass when one fails or leaves.
import { type BltModel, Session } from '@entropy-moe/blt-model';
import { encode, VOCAB_SIZE } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { logitsOf, microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { SequenceState } from '../src/decoding/sequence-state.js';

let model: BltModel;

beforeAll(async () => {
  await useTestBackend();
  model = await microModel();
});
afterEach(() => vi.restoreAllMocks());

const IDS = encode(SAMPLE_TEXT.slice(0, 30));

/** Appends the ids one by one, and returns all their logits. */
async function append(session: Session, ids: Iterable<number>): Promise<number[]> {
  const logits: number[] = [];
  for (const id of ids) logits.push(...(await session.next(id)));
  return logits;
}

/** Runs `odd` in step with three sound sessions, checks those, and returns what it throws. */
async function besideOthers(odd: (session: Session) => Promise<unknown>): Promise<unknown> {
  const expected = await logitsOf(model, IDS);
  const before = tf.memory().numTensors;
  const sessions = Array.from({ length: 4 }, () => new Session(model));
  const [failure, ...others] = await Promise.all([
    odd(sessions[0]).catch((error) => error),
    ...sessions.slice(1).map((session) => append(session, IDS)),
  ]);
  for (const logits of others) expect(maxDifference(logits, expected)).toBeLessThan(1e-4);
  for (const session of sessions) session.dispose();
  expect(tf.memory().numTensors).toBe(before);
  return failure;
}

test('an id that does not exist fails its own session alone', async () => {
  expect(String(await besideOthers((session) => append(session, IDS.with(9, VOCAB_SIZE))))).toMatch(/260/);
});

test.each(['hash', 'cut', 'finishedBytes', 'remember', 'release'] as const)(
  'a failure in %s reaches its own session alone, and ends it',
  async (method) => {
    const fault = new Error('out of order');
    const failure = await besideOthers(async (session) => {
      await append(session, IDS.subarray(0, 9));
      const { state } = session as unknown as { state: SequenceState };
      vi.spyOn(state, method).mockImplementation(() => {
        throw fault;
      });
      await expect(append(session, IDS.subarray(9))).rejects.toBe(fault);
      vi.restoreAllMocks();
      return session.next(IDS[1]);
    });
    expect(failure).toBe(fault);
  },
);

test.each([0, 1, 2, 3, 5, 8, 13, 21])('a session that is disposed %i ticks into a step leaves it', async (ticks) => {
  const failure = await besideOthers(async (session) => {
    await append(session, IDS.subarray(0, 9));
    const rest = append(session, IDS.subarray(9)).catch((error) => error);
    for (let tick = 0; tick < ticks; tick++) await undefined;
    session.dispose();
    return rest;
  });
  expect(String(failure)).toMatch(/session has been disposed/);
});

test('a session that is disposed in the queue is never computed', async () => {
  const [first, second] = [new Session(model), new Session(model)];
  const hash = vi.spyOn(SequenceState.prototype, 'hash');
  const [kept, dropped] = [first.next(IDS[0]), second.next(IDS[0])];
  second.dispose();
  await expect(dropped).rejects.toThrow(/disposed/);
  await kept;
  first.dispose();
  expect(hash).toHaveBeenCalledTimes(1);
});
