export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** From `large` to `small` as `smallness` goes from 0 to 1, by equal factors. */
export const between = (large: number, small: number, smallness: number): number =>
  large * (small / large) ** smallness;

export const counted = (count: number, noun: string): string =>
  `${Math.round(count).toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const percent = (share: number, digits = 1): string => `${(100 * share).toFixed(digits)}%`;
