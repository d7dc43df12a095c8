// A number in a cell, as its sheet shows it: 00123, 12.50, 25% or a date.
import { format, isDateFormat } from 'numfmt';

const ISO_DATE = 'yyyy-mm-dd';

/** The formats that a workbook uses without stating them. Dates that follow the reader's locale are ISO 8601 here. */
const BUILT_IN: Record<number, string> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: `${ISO_DATE}"T"hh:mm:ss`,
  32: 'h:mm',
  33: 'h:mm:ss',
  37: '#,##0;(#,##0)',
  38: '#,##0;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: '##0.0E+0',
};

export function builtInFormat(id: number): string | undefined {
  const isLocalDate = id === 14 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return BUILT_IN[id] ?? (isLocalDate ? ISO_DATE : undefined);
}

/** Excel keeps 15 digits, and stores 0.1 + 0.2 with 17. */
const GENERAL = new Intl.NumberFormat('en-US', { useGrouping: false, maximumSignificantDigits: 15 });
const DAYS_FROM_1900_TO_1904 = 1462;

export function shownNumber(stored: string, pattern: string | undefined, countsFrom1904: boolean): string {
  const value = Number(stored);
  if (stored === '' || !Number.isFinite(value)) return '';
  const general = /^-?\d+$/.test(stored) ? stored : GENERAL.format(value);
  if (pattern === undefined || /^(general|@)?$/i.test(pattern)) return general;
  try {
    const isDay = countsFrom1904 && isDateFormat(pattern) && !/\[[hms]+\]/i.test(pattern);
    return format(pattern, isDay ? value + DAYS_FROM_1900_TO_1904 : value, { nbsp: false }).trim();
  } catch {
    // The library does not know the pattern.
    return general;
  }
}
