import { type BltModel, Session } from '@entropy-moe/blt-model';
import { median } from '@entropy-moe/core';

const [TURNS, TURN_BYTES] = [72, 128];
/** These turns fill the attention windows, and do not count. */
const WARM_TURNS = 8;

/** The time that each model takes to decode `text` byte by byte, over the first model's. The models take turns. */
export async function decodingCosts(models: BltModel[], text: Int32Array): Promise<number[]> {
  const sessions = models.map((model) => new Session(model));
  const times = models.map((): number[] => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, session] of turn % 2 ? [...sessions.entries()].reverse() : sessions.entries()) {
      const began = performance.now();
      for (let t = turn * TURN_BYTES; t < (turn + 1) * TURN_BYTES; t++) await session.next(text.subarray(t, t + 1));
      if (turn >= WARM_TURNS) times[index].push(performance.now() - began);
    }
  }
  for (const session of sessions) session.dispose();
  return times.map((own) => median(own.map((time, turn) => time / times[0][turn])));
}
