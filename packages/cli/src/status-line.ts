// Progress on standard error: a line that redraws itself on a terminal, and now and then a plain one anywhere else.
import { note, withCommas } from './output.js';

const REDRAW_MS = 100;
const PLAIN_LINE_MS = 10_000;

export class StatusLine {
  protected readonly terminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private shownAt = performance.now();
  private drawn = false;

  /** Removes the line, so that what follows starts on a clean line. */
  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }

  /** Less the room for an echoed ^C, which would wrap the line where it cannot be erased. */
  protected columns(): number {
    return (process.stderr.columns || 80) - 2;
  }

  protected line(text: string): void {
    this.clear();
    note(text);
    this.shownAt = performance.now();
  }

  /** Passing news, which is shown only now and then. */
  protected status(describe: () => string): void {
    if (performance.now() - this.shownAt < (this.terminal ? REDRAW_MS : PLAIN_LINE_MS)) return;
    this.shownAt = performance.now();
    this.drawn = this.terminal;
    if (this.terminal) process.stderr.write(`\r${describe().slice(0, this.columns() - 1)}\x1b[K`);
    else note(describe());
  }
}

export class AnswerCount extends StatusLine {
  count = 0;
  private readonly began = performance.now();

  /** It is `silent` where the answers themselves go to the terminal. */
  constructor(private readonly silent: boolean) {
    super();
  }

  add(): void {
    this.count++;
    const speed = (): string => withCommas((1000 * this.count) / (performance.now() - this.began));
    if (!this.silent) this.status(() => `${withCommas(this.count)} answered, ${speed()} a second`);
  }
}
