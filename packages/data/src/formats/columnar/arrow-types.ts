import { type DataType, type ExtractionOptions, type Field, Precision, Type } from '@uwdata/flechette';
import { isObject } from '../../common/values.js';
import * as spelling from './spelling.js';

/** With these, no value is rounded before `arrowRow` spells it. */
export const EXACT: ExtractionOptions = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

function spellerOf(type: DataType): spelling.Spell | undefined {
  switch (type.typeId) {
    case Type.Float:
      return type.precision === Precision.HALF
        ? spelling.float16
        : type.precision === Precision.SINGLE
          ? spelling.float32
          : undefined;
    case Type.Decimal:
      return spelling.decimal(type.scale);
    case Type.Date:
      return spelling.date(86_400_000);
    // The units are seconds, milliseconds, microseconds and nanoseconds.
    case Type.Time:
      return spelling.timeOfDay(3 * type.unit);
    case Type.Timestamp:
      return spelling.timestamp(3 * type.unit, Boolean(type.timezone));
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return spelling.binary;
    case Type.List:
    case Type.LargeList:
    case Type.ListView:
    case Type.LargeListView:
    case Type.FixedSizeList:
      return spelling.listOf(spellerOf(type.children[0].type));
    case Type.Struct:
      return arrowRow(type.children);
    case Type.Map:
      return spelling.mapOf(spellerOf((type.children[0].type as { children: Field[] }).children[1].type));
    case Type.Dictionary:
      return spellerOf(type.dictionary);
    case Type.RunEndEncoded:
      return spellerOf(type.children[1].type);
    case Type.Interval:
      return (value: number | ArrayLike<number>) => (typeof value === 'number' ? value : Array.from(value));
    default:
      return undefined;
  }
}

export const arrowRow = (fields: Field[]): spelling.Spell =>
  spelling.structOf(new Map(fields.map(({ name, type }) => [name, spellerOf(type)])));

/** 64-bit integers as numbers, where a number can hold them. */
export function withNumbers(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (Array.isArray(value) || value instanceof BigInt64Array || value instanceof BigUint64Array) {
    return Array.from(value as ArrayLike<unknown>, withNumbers);
  }
  if (!isObject(value) || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withNumbers(item)]));
}
