import { InputError, messageOf } from '@entropy-moe/core';
import { fieldOf, printable } from './fields.js';
import { LIMITS, tooLarge } from './limits.js';
import type { PlacedRecord, TextPart } from './options.js';
import { countLineBreaks, endsInHighSurrogate } from './streams.js';

const LONG_STRING = 2 ** 17;
/** Stands in for a long text in its record. */
const STAND_IN = '\0long text\0';
const STRING_STOP = /["\\\n]/g;

/** `JSON.parse`, with an error that names the line. `text` starts on `firstLine` of the file. */
export function parseJson(text: string, name: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = Number(/at position (\d+)/.exec(message)?.[1] ?? errorPosition(text, message));
    const line = firstLine + countLineBreaks(text.slice(0, position).trimEnd() ? text.slice(0, position) : '');
    throw brokenJson(name, line, printable(message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '')));
  }
}

/** For the messages that quote the text around an error instead of giving its position. */
function errorPosition(text: string, message: string): number {
  const quoted = /^Unexpected token '(.)', (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message);
  if (!quoted) return text.trimEnd().length;
  const [, token, cutAtStart, context] = quoted;
  return text.indexOf(context) + Math.max(0, context.indexOf(token, cutAtStart ? 10 : 0));
}

function brokenJson(name: string, line: number, cause: string): InputError {
  return new InputError(`${name}, line ${line}: not valid JSON (${cause}). Mend or remove what is there.`);
}

/** How much of a string's source can be decoded without splitting an escape. */
function wholeEscapesLength(source: string): number {
  const last = source.lastIndexOf('\\');
  if (last < 0 || last < source.length - 5) return source.length;
  let first = last;
  while (source[first - 1] === '\\') first--;
  return (last - first) % 2 === 0 ? last : source.length;
}

/**
 * Cuts a stream of JSON into records, which `JSON.parse` then checks and reads. Records are the items of top-level
 * arrays, or else the top-level values. With `textField`, a long text is passed on in parts and never held whole.
 */
export class JsonSplitter {
  private output: (PlacedRecord | TextPart)[] = [];
  private line = 1;
  /** What may come next between records. */
  private expecting: 'value' | 'first item' | 'item' | 'comma' = 'value';
  /** The line on which the open record starts; 0 between records. */
  private recordLine = 0;
  private record = '';
  private closers: string[] = [];
  /** Where in `record` the open string's content starts; -1 outside strings. */
  private stringStart = -1;
  private escaped = false;
  private stringMode: 'short' | 'kept' | 'streamed' = 'short';
  private heldSurrogate = '';
  private streamedText = false;

  /** With `oneALine`, a record that goes past the end of its line is broken. */
  constructor(
    private readonly name: string,
    private readonly oneALine: boolean,
    private readonly textField?: string,
  ) {}

  push(chunk: string): (PlacedRecord | TextPart)[] {
    this.output = [];
    for (let at = 0; at < chunk.length; ) {
      if (this.stringStart >= 0) at = this.scanString(chunk, at);
      else at = this.recordLine > 0 ? this.scanRecord(chunk, at) : this.scanGap(chunk, at);
    }
    if (this.record.length > LIMITS.record) {
      const remedy = 'Look for a missing bracket, or save the data as JSON Lines with one document a line.';
      throw tooLarge(this.place, 'the record', LIMITS.record, remedy);
    }
    return this.output;
  }

  end(): (PlacedRecord | TextPart)[] {
    if (this.stringStart >= 0 || this.closers.length > 0) {
      throw brokenJson(this.name, this.recordLine, 'the file ends inside this record');
    }
    if (this.expecting !== 'value') throw brokenJson(this.name, this.line, 'the file ends before the closing "]"');
    return this.push('\n');
  }

  private get place(): string {
    return `${this.name}, line ${this.recordLine}`;
  }

  private scanGap(chunk: string, at: number): number {
    const char = chunk[at];
    const { expecting } = this;
    if (char === '\n') this.line++;
    else if (char === ' ' || char === '\t' || char === '\ufeff') return at + 1;
    else if (char === '[' && expecting === 'value' && !this.oneALine) this.expecting = 'first item';
    else if (char === ']' && expecting !== 'value') this.expecting = 'value';
    else if (char === ',' && expecting === 'comma') this.expecting = 'item';
    else if (expecting === 'comma' || ',]}'.includes(char)) {
      throw brokenJson(this.name, this.line, `unexpected "${printable(char)}" between records`);
    } else {
      this.recordLine = this.line;
      const lineEnd = this.oneALine ? chunk.indexOf('\n', at) : -1;
      if (lineEnd < 0) return at;
      this.record = chunk.slice(at, lineEnd);
      this.finishRecord();
      return lineEnd;
    }
    return at + 1;
  }

  private scanRecord(chunk: string, from: number): number {
    const { closers } = this;
    for (let at = from; at < chunk.length; at++) {
      const char = chunk[at];
      const ends = this.oneALine ? char === '\n' : closers.length === 0 && '\n,]'.includes(char);
      const closes = char === '}' || char === ']';
      if (ends || (closes && (closers.pop() !== char || (closers.length === 0 && !this.oneALine)))) {
        const end = ends ? at : at + 1;
        this.record += chunk.slice(from, end);
        this.finishRecord();
        return end;
      }
      if (char === '"') {
        this.record += chunk.slice(from, at + 1);
        this.stringStart = this.record.length;
        return at + 1;
      }
      if (char === '\n') this.line++;
      else if (char === '{' || char === '[') closers.push(char === '{' ? '}' : ']');
    }
    if (closers.length > 1000) throw brokenJson(this.name, this.recordLine, 'brackets nest more than 1,000 deep');
    this.record += chunk.slice(from);
    return chunk.length;
  }

  private scanString(chunk: string, from: number): number {
    STRING_STOP.lastIndex = from + Number(this.escaped);
    this.escaped = false;
    while (STRING_STOP.test(chunk)) {
      const at = STRING_STOP.lastIndex - 1;
      if (chunk[at] === '\n') throw brokenJson(this.name, this.line, 'a string is not closed before the line ends');
      if (chunk[at] === '"') {
        this.record += chunk.slice(from, at);
        if (this.stringMode === 'streamed') this.passOnText(true);
        this.record += '"';
        this.stringStart = -1;
        this.stringMode = 'short';
        return at + 1;
      }
      this.escaped = at === chunk.length - 1;
      STRING_STOP.lastIndex++;
    }
    this.record += chunk.slice(from);
    if (this.stringMode === 'short' && this.record.length - this.stringStart > LONG_STRING) {
      this.stringMode = this.openStringIsText() ? 'streamed' : 'kept';
    }
    if (this.stringMode === 'streamed') this.passOnText(false);
    return chunk.length;
  }

  private isStandIn(value: unknown): boolean {
    return this.textField !== undefined && (value === STAND_IN || fieldOf(value, this.textField) === STAND_IN);
  }

  private openStringIsText(): boolean {
    if (this.textField === undefined || this.streamedText) return false;
    const closed =
      this.record.slice(0, this.stringStart - 1) + JSON.stringify(STAND_IN) + this.closers.toReversed().join('');
    try {
      return this.isStandIn(JSON.parse(closed));
    } catch {
      // The string is a key, or the record is broken, which is reported when it ends.
      return false;
    }
  }

  private passOnText(closed: boolean): void {
    const source = this.record.slice(this.stringStart);
    const length = closed ? source.length : wholeEscapesLength(source);
    const text = this.heldSurrogate + parseJson(`"${source.slice(0, length)}"`, this.name, this.line);
    this.heldSurrogate = !closed && endsInHighSurrogate(text) ? text.slice(-1) : '';
    this.output.push({ text: text.slice(0, text.length - this.heldSurrogate.length), last: false });
    const rest = closed ? JSON.stringify(STAND_IN).slice(1, -1) : source.slice(length);
    this.record = this.record.slice(0, this.stringStart) + rest;
    this.streamedText = true;
  }

  private finishRecord(): void {
    const value = parseJson(this.record, this.name, this.recordLine);
    if (this.streamedText && !this.isStandIn(value)) {
      throw new InputError(`${this.place}: the record has more than one "${this.textField}" field. Remove one.`);
    }
    this.output.push(this.streamedText ? { text: '', last: true } : { value, place: this.place });
    if (this.expecting !== 'value') this.expecting = 'comma';
    this.record = '';
    this.recordLine = 0;
    this.streamedText = false;
  }
}
