import type { FileMetaData, ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { isListLike, isMapLike } from 'hyparquet/src/schema.js';
import { parseExactly } from '../../common/json.js';
import * as spelling from './spelling.js';

const UNIT_DIGITS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

const unchanged = <Value>(value: Value): Value => value;

const isDecimal = ({ converted_type, logical_type }: SchemaElement): boolean =>
  converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL';

/** Options with which the library rounds no value before `parquetRow` spells it. */
export function exactReading(
  metadata: FileMetaData,
  name: string,
): { metadata: FileMetaData; parsers: ParquetParsers; utf8: false } {
  // Decimals have no parser to replace, so they are read as the integers or bytes that hold them.
  const schema = metadata.schema.map((element) =>
    isDecimal(element) ? { ...element, converted_type: undefined, logical_type: undefined } : element,
  );
  const parsers: ParquetParsers = {
    ...DEFAULT_PARSERS,
    timestampFromMilliseconds: unchanged,
    timestampFromMicroseconds: unchanged,
    timestampFromNanoseconds: unchanged,
    dateFromDays: unchanged,
    jsonFromBytes: (bytes) => bytes && parseExactly(Buffer.from(bytes).toString(), `${name}: a JSON cell`),
  };
  return { metadata: { ...metadata, schema }, parsers, utf8: false };
}

function leafSpeller(element: SchemaElement): spelling.Spell | undefined {
  const { type, converted_type: converted, logical_type: logical } = element;
  if (isDecimal(element)) return spelling.decimal(logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0));
  if (logical?.type === 'TIMESTAMP') return spelling.timestamp(UNIT_DIGITS[logical.unit], logical.isAdjustedToUTC);
  if (logical?.type === 'TIME') return spelling.timeOfDay(UNIT_DIGITS[logical.unit]);
  if (logical?.type === 'FLOAT16') return spelling.float16;
  const [kind, unit] = (converted ?? logical?.type ?? type ?? '').split('_');
  if (kind === 'TIMESTAMP') return spelling.timestamp(UNIT_DIGITS[unit], true);
  if (kind === 'TIME') return spelling.timeOfDay(UNIT_DIGITS[unit]);
  if (kind === 'INT96') return spelling.timestamp(9, false);
  if (kind === 'DATE') return spelling.date(1);
  if (kind === 'FLOAT') return spelling.float32;
  return (value: unknown) => (value instanceof Uint8Array ? spelling.spell(spelling.binary, value) : value);
}

function spellerOf(node: SchemaTree): spelling.Spell | undefined {
  const { element, children } = node;
  if (element.logical_type?.type === 'VARIANT') return undefined;
  if (isMapLike(node)) return spelling.mapOf(spellerOf(children[0].children[1]));
  if (isListLike(node)) {
    const [repeated] = children;
    return spelling.listOf(repeated.children.length === 1 ? spellerOf(repeated.children[0]) : itemSpeller(repeated));
  }
  return element.repetition_type === 'REPEATED' ? spelling.listOf(itemSpeller(node)) : itemSpeller(node);
}

const itemSpeller = (node: SchemaTree): spelling.Spell | undefined =>
  node.children.length > 0 ? parquetRow(node) : leafSpeller(node.element);

export const parquetRow = ({ children }: SchemaTree): spelling.Spell =>
  spelling.structOf(new Map(children.map((child) => [child.element.name, spellerOf(child)])));
