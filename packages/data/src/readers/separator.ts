import { LIMITS } from '../common/limits.js';
import type { TextPart } from '../common/options.js';
import { countLineBreaks, endsInHighSurrogate } from '../common/strings.js';

/** Where the line breaks start that `text` has before `end`. */
function breaksStart(text: string, end: number): number {
  let at = end;
  while (text[at - 1] === '\n') at--;
  return at;
}

/** Cuts documents into shorter ones at a separator. The separator goes, and so do the line breaks at each one's ends. */
export class Separator {
  /** Whether the separator has been seen. */
  found = false;
  private readonly mark: string;
  /** What may yet turn out to be the separator, or the line breaks before it. */
  private held = '';
  /** Whether some of the current short document has been passed on. */
  private started = false;
  /** Whether any of the current long document has. */
  private gaveAny = false;
  /** The line of the long document on which the next piece starts. */
  private line = 1;

  constructor(mark: string) {
    this.mark = mark.replace(/\r\n?/g, '\n');
  }

  *cut({ text, last }: TextPart): Generator<TextPart> {
    const pieces = (this.held + text).split(this.mark);
    const tail = pieces.pop() ?? '';
    this.found ||= pieces.length > 0;
    this.held = '';
    for (const piece of last ? [...pieces, tail] : pieces) {
      yield* this.pass(piece.slice(0, breaksStart(piece, piece.length)), true);
      this.line += countLineBreaks(piece) + countLineBreaks(this.mark);
    }
    if (last) {
      // An empty document is still one, and is counted as skipped.
      if (!this.gaveAny) yield { text: '', last: true };
      [this.gaveAny, this.line] = [false, 1];
      return;
    }
    let safe = breaksStart(tail, Math.max(0, tail.length - this.mark.length + 1));
    safe = Math.max(safe, tail.length - this.mark.length - LIMITS.piece);
    if (endsInHighSurrogate(tail.slice(0, safe))) safe--;
    this.held = tail.slice(safe);
    yield* this.pass(tail.slice(0, safe), false);
    this.line += countLineBreaks(tail.slice(0, safe));
  }

  private *pass(piece: string, last: boolean): Generator<TextPart> {
    const text = this.started ? piece : piece.replace(/^\n+/, '');
    if (!text && !(last && this.started)) return;
    const line = this.started ? undefined : this.line + piece.length - text.length;
    this.started = !last;
    this.gaveAny = true;
    yield { text, last, line };
  }
}
