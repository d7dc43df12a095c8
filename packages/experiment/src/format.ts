export const MISSING = '–';

export const fixed = (value: number, digits: number): string => value.toFixed(digits).replace('-', '−');

export const signed = (value: number, digits: number): string => (value > 0 ? '+' : '') + fixed(value, digits);

export const range = ([low, high]: [number, number], digits: number): string =>
  `[${signed(low, digits)}, ${signed(high, digits)}]`;

export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');

export const plural = (count: number, noun: string): string => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export const listed = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

/** Users' text on one line, with control characters replaced. */
export const plain = (text: string): string => text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, '\ufffd');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
