// The trials that `auto` has run, kept between runs.
import type { Trial } from './trial.js';

/** One text that outlives the process or the page. Either call may fail, which only costs a new trial. */
export interface Store {
  read(): Promise<string | undefined>;
  write(text: string): Promise<unknown>;
}

interface Entry {
  key: string;
  /** Milliseconds since 1970. */
  expires: number;
  trial: Trial;
}

/** Raise it also when trials or kernels change enough to make old timings mislead. */
const VERSION = 1;
const MOST_ENTRIES = 100;
const DAY_MS = 86_400_000;

function isCurrent({ expires, trial }: Entry): boolean {
  const complete = 'problem' in trial || (trial.seconds >= 0 && Array.isArray(trial.results));
  return complete && expires > Date.now();
}

async function entriesOf(store: Store): Promise<Entry[]> {
  try {
    const { version, entries } = JSON.parse((await store.read()) ?? '{}');
    return version === VERSION ? entries.filter(isCurrent) : [];
  } catch {
    return [];
  }
}

/** The trial under this key, which is run and kept if there is none. */
export async function remembered(store: Store, key: string, run: () => Promise<Trial>): Promise<Trial> {
  const known = (await entriesOf(store)).find((entry) => entry.key === key);
  if (known) return known.trial;
  const trial = await run();
  // A problem may pass, as when another program held the device's memory.
  const expires = Date.now() + ('problem' in trial ? 1 : 30) * DAY_MS;
  const entries = [...(await entriesOf(store)), { key, expires, trial }].slice(-MOST_ENTRIES);
  await store.write(JSON.stringify({ version: VERSION, entries })).catch(() => undefined);
  return trial;
}
