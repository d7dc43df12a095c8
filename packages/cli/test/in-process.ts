import { Readable } from 'node:stream';
import { vi } from 'vitest';
import { main } from '../src/index.js';

export interface Outcome {
  status: number;
  stdout: string;
  /** Standard output as it was written. */
  bytes: Buffer;
  stderr: string;
}

/** Runs the command without the cost of a new process. `input` is piped in. Calls must not overlap. */
export async function runCommand(
  args: string[],
  input: string | Uint8Array | Readable = '',
  { terminal = false } = {},
): Promise<Outcome> {
  const [out, err]: Buffer[][] = [[], []];
  const writeTo =
    (chunks: Buffer[]) =>
    (data: string | Uint8Array, ...rest: unknown[]): boolean => {
      chunks.push(Buffer.from(data));
      rest.find((done) => typeof done === 'function')?.();
      return true;
    };
  const stdin = input instanceof Readable ? input : Readable.from([Buffer.from(input)], { objectMode: false });
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(stdin as never),
    vi.spyOn(process.stdout, 'write').mockImplementation(writeTo(out)),
    vi.spyOn(process.stderr, 'write').mockImplementation(writeTo(err)),
    vi.spyOn(console, 'log').mockImplementation((line) => void out.push(Buffer.from(`${line}\n`))),
    vi.spyOn(console, 'error').mockImplementation((line) => void err.push(Buffer.from(`${line}\n`))),
  ];
  const { isTTY } = process.stdout;
  process.stdout.isTTY = terminal;
  try {
    await main(args);
    const bytes = Buffer.concat(out);
    return { status: Number(process.exitCode ?? 0), stdout: String(bytes), bytes, stderr: String(Buffer.concat(err)) };
  } finally {
    process.exitCode = undefined;
    process.stdout.isTTY = isTTY;
    for (const spy of spies) spy.mockRestore();
  }
}

export const jsonRows = (text: string): Record<string, unknown>[] =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
