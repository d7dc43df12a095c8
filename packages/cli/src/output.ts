// Results go to standard output and progress to standard error.

/** Users' text made safe for a terminal: control characters other than tab and newline are written as escapes. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
  });
}

/** A line of progress. */
export function note(message: string): void {
  console.error(printable(message));
}

/** Prints `result` as one JSON value, or else what `describe` makes of it. */
export function report<Result>(json: boolean | undefined, result: Result, describe: (result: Result) => string): void {
  console.log(json ? JSON.stringify(result) : printable(describe(result)));
}

export const withCommas = (value: number): string => Math.round(value).toLocaleString('en-US');

/** A word that a shell takes as it is. */
export const quoted = (word: string): string =>
  /^[\w./=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Waiting for each write keeps memory flat, and lets a closed pipe end the command. */
export const send = (data: string | Uint8Array): Promise<void> =>
  new Promise((done) => process.stdout.write(data, () => setImmediate(done)));

const MOST_GATHERED = 2 ** 16;

/** As `send`, but what comes in one turn of the event loop goes out in one write, which is waited for only if much is left. */
export function gatheredOutput(): { write(text: string): Promise<void> | undefined; flush(): Promise<void> } {
  let gathered = '';
  function flush(): Promise<void> {
    const text = gathered;
    gathered = '';
    return send(text);
  }
  return {
    write(text) {
      if (gathered === '') setImmediate(() => gathered && flush());
      gathered += text;
      return gathered.length + process.stdout.writableLength > MOST_GATHERED ? flush() : undefined;
    },
    flush,
  };
}

/** Aligned columns: the first to the left and the others to the right. */
export function table(rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/\s/g, ' ')));
  const widths: number[] = [];
  for (const row of cells)
    for (const [column, { length }] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, length);
  const pad = (cell: string, column: number): string =>
    column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
