import { flattenSettings, type Overrides } from '@entropy-moe/core';
import { type Settings, withOverrides } from '../settings/settings.js';

/** Settings that are whole numbers, each with what it is a multiple of. */
const MULTIPLES: Record<string, number> = {
  rows: 1,
  'entropyTraining.rows': 1,
  'global.layers': 1,
  'global.ffnWidth': 32,
};

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** From `large` to `small` as `smallness` goes from 0 to 1, by equal factors. */
export const between = (large: number, small: number, smallness: number): number =>
  large * (small / large) ** smallness;

/** Settings on their way to being fitted. What the user chose never changes. */
export class Draft {
  constructor(
    public settings: Settings,
    readonly chosen: Overrides,
  ) {}

  suggest(values: Overrides): void {
    const open = Object.entries(values).filter(([key]) => !(key in this.chosen));
    this.settings = withOverrides(this.settings, Object.fromEntries(open));
  }

  /** Moves settings from their present values towards those for a small text. */
  blend(small: Record<string, number>, smallness: number): void {
    const large = flattenSettings({ ...this.settings.model, ...this.settings.training });
    const blended = Object.keys(small).map((key) => {
      const [value, unit] = [between(large[key] as number, small[key], smallness), MULTIPLES[key]];
      return [key, unit ? unit * Math.round(value / unit) : rounded(value)];
    });
    this.suggest(Object.fromEntries(blended));
  }
}
