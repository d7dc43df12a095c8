// What happens when standard output or standard error cannot be written.
import { fstatSync, writeFileSync } from 'node:fs';
import { explainWriteFailure } from '@entropy-moe/core/node';

/** Node gives a file one `write` for each chunk, and drops what that did not take. `writeFileSync` goes on, or throws. */
function writeWholeChunks(stream: typeof process.stdout): void {
  stream._write = (chunk: Uint8Array, _encoding, done) => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

function isFile(descriptor: number): boolean {
  try {
    // After a plain `stat` of a pipe, Node's module loader stops following symbolic links. One with `bigint` is kept apart.
    return fstatSync(descriptor, { bigint: true }).isFile();
  } catch {
    // On Windows, some handles that can be written to have no status.
    return false;
  }
}

/** Results are written whole or the command fails. Progress may be lost, and the work goes on. */
export function guardStandardStreams(): void {
  if (isFile(process.stdout.fd)) writeWholeChunks(process.stdout);
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that stops early, such as `head`, is no failure.
    if (error.code === 'EPIPE') process.exit();
    const { cause, remedy } = explainWriteFailure(error);
    console.error(
      `error: Cannot write to standard output: ${cause}. The output is incomplete. ${remedy}, then try again.`,
    );
    process.exit(1);
  });
}
