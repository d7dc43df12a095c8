import { InputError } from '@entropy-moe/core';
import { fieldOf, printable } from '../../common/fields.js';
import { asWritten, brokenJson, parseJson, parseRecord, tooDeep } from '../../common/json.js';
import { LIMITS, tooLarge } from '../../common/limits.js';
import type { Batch, BatchOptions, Splitter } from '../../common/options.js';
import { endsInHighSurrogate } from '../../common/strings.js';
import { listsWithText, noteWrapper, type RecordList, wrappedList } from './lists.js';

const LONG_STRING = 2 ** 17;
/** An object that is longer than this is searched for a list of records before its end has come. */
const LONG_WRAPPER = 2 ** 20;
/** Stands in for a long text in its record. */
const STAND_IN = '\0long text\0';
const STRING_STOP = /["\\\n]/g;

/** How much of a string's source can be decoded without splitting an escape. */
function wholeEscapesLength(source: string): number {
  const last = source.lastIndexOf('\\');
  if (last < 0 || last < source.length - 5) return source.length;
  let first = last;
  while (source[first - 1] === '\\') first--;
  return (last - first) % 2 === 0 ? last : source.length;
}

/** A long object whose list of records is being read as a top-level array would be. */
interface Wrapper {
  toRecord: RecordList['toRecord'];
  /** Its source up to the list, and then one record that stands for them all. */
  start: string;
  line: number;
  /** What closes the objects around the list. */
  closers: string[];
}

/**
 * Cuts a stream of JSON into records, which `JSON.parse` then checks and reads. Records are the items of top-level
 * arrays, or else the top-level values. With `textField`, a long text is passed on in parts and never held whole,
 * and a top-level object without that field stands for the list of records in it.
 */
export class JsonSplitter implements Splitter {
  private output: Batch = [];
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
  /** Where in `record` the content of the outermost open list starts. */
  private listStart = 0;
  /** How long `record` must be for the next search for its list. It doubles, so that searches cost linear time. */
  private searchLength = LONG_WRAPPER;
  private wrapper?: Wrapper;
  /** Whether the open record is what is left of a wrapper. */
  private unwrapped = false;

  /** With `oneALine`, a record that goes past the end of its line is broken. */
  constructor(
    private readonly name: string,
    private readonly oneALine: boolean,
    private readonly textField?: string,
    private readonly options: Pick<BatchOptions, 'pairs' | 'notes'> = {},
  ) {}

  push(chunk: string): Batch {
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

  end(): Batch {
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
    else if (char === ']' && expecting !== 'value') this.closeList();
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
      if (
        char === '}' &&
        this.record.length > this.searchLength &&
        closers.indexOf(']') === closers.length - 1 &&
        closers.length > 1
      ) {
        this.record += chunk.slice(from, at + 1);
        this.openList();
        return at + 1;
      }
      if (char === '[' && !closers.includes(']')) this.listStart = this.record.length + at + 1 - from;
      if (char === '\n') this.line++;
      else if (char === '{' || char === '[') closers.push(char === '{' ? '}' : ']');
    }
    if (closers.length > LIMITS.jsonDepth) throw tooDeep(this.name, this.recordLine);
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
    if (this.textField === undefined || this.streamedText || this.options.pairs?.promptsOnly) return false;
    const closed =
      this.record.slice(0, this.stringStart - 1) + JSON.stringify(STAND_IN) + this.closers.toReversed().join('');
    try {
      return this.isStandIn(parseRecord(closed, this.name, this.recordLine));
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
    this.output.push({ text: text.slice(0, text.length - this.heldSurrogate.length), last: false, from: this.place });
    const rest = closed ? JSON.stringify(STAND_IN).slice(1, -1) : source.slice(length);
    this.record = this.record.slice(0, this.stringStart) + rest;
    this.streamedText = true;
  }

  /** The text field, if the open record may be an object around the real records. */
  private get wrappedField(): string | undefined {
    return this.expecting === 'value' && !this.oneALine && !this.streamedText ? this.textField : undefined;
  }

  /** Called after an item of a list in a long record. If those items are the records, passes them on from here. */
  private openList(): void {
    this.searchLength = 2 * this.record.length;
    const field = this.wrappedField;
    if (field === undefined || this.unwrapped) return;
    const closed = `${this.record},${JSON.stringify(STAND_IN)}${this.closers.toReversed().join('')}`;
    const [list] = listsWithText(parseRecord(closed, this.name, this.recordLine), field);
    if (list?.items.at(-1) !== STAND_IN) return;
    list.items.pop();
    this.passOnList(list);
    const sample = list.items.find((item) => fieldOf(list.toRecord(item), field) !== undefined);
    const start = this.record.slice(0, this.listStart) + JSON.stringify(sample);
    this.wrapper = { toRecord: list.toRecord, start, line: this.recordLine, closers: this.closers.slice(0, -1) };
    [this.expecting, this.record, this.recordLine, this.closers] = ['comma', '', 0, []];
  }

  private closeList(): void {
    this.expecting = 'value';
    if (!this.wrapper) return;
    const { start, line, closers } = this.wrapper;
    [this.record, this.recordLine, this.closers] = [`${start}]`, line, closers];
    [this.wrapper, this.unwrapped] = [undefined, true];
  }

  private passOnList({ path, items, toRecord }: RecordList): void {
    const place = `${this.name}, "${printable(path)}", item`;
    for (const [i, item] of items.entries()) this.output.push({ value: toRecord(item), place: `${place} ${i + 1}` });
  }

  /** Only pairs need their numbers as they are written. */
  private parse(): unknown {
    const { record, name, recordLine, textField, options } = this;
    const value = parseRecord(record, name, recordLine);
    const isText = this.streamedText || (textField !== undefined && fieldOf(value, textField) !== undefined);
    return !options.pairs || options.pairs.compat || isText ? value : asWritten(value, record, name, recordLine);
  }

  private finishRecord(): void {
    const { place, wrappedField, wrapper } = this;
    const { pairs, notes } = this.options;
    const value = this.parse();
    if (this.streamedText && !this.isStandIn(value)) {
      throw new InputError(`${place}: the record has more than one "${this.textField}" field. Remove one.`);
    }
    const list = wrappedField === undefined ? undefined : wrappedList(value, wrappedField, place, pairs);
    if (list && pairs && notes) noteWrapper(value, list, notes, this.name);
    if (this.unwrapped) {
      if (!list)
        throw new InputError(
          `${place}: a long list of records is followed by a "${this.textField}" field. Remove one of them.`,
        );
    } else if (list) this.passOnList(list);
    else if (this.streamedText) this.output.push({ text: '', last: true });
    else this.output.push({ value: wrapper ? wrapper.toRecord(value) : value, place });
    if (this.expecting !== 'value') this.expecting = 'comma';
    [this.record, this.recordLine, this.searchLength] = ['', 0, LONG_WRAPPER];
    [this.streamedText, this.unwrapped] = [false, false];
  }
}
