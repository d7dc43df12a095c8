import type { Template } from '@entropy-moe/blt-model';
import { flattenSettings, type Overrides } from '@entropy-moe/core';
import { between, rounded } from '../settings/numbers.js';
import { type Settings, withOverrides } from '../settings/settings.js';

/** Settings that are whole numbers, each with what it is a multiple of. */
const MULTIPLES: Record<string, number> = {
  rows: 1,
  'entropyTraining.rows': 1,
  'global.layers': 1,
  'global.ffnWidth': 32,
};

/** Settings that the planner is still filling in. What the user chose never changes. */
export class Draft {
  constructor(
    public settings: Settings,
    readonly chosen: Overrides,
  ) {}

  suggest(values: Overrides): void {
    const open = Object.entries(values).filter(([key]) => !(key in this.chosen));
    this.settings = withOverrides(this.settings, Object.fromEntries(open));
  }

  /** Only the data decides whether a model has a template. */
  setTemplate(template: Template | undefined): void {
    const { template: _, ...model } = this.settings.model;
    this.settings = { ...this.settings, model: { ...model, ...(template && { template }) } };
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

/** Whether the user has set a key that matches. */
export const chose = (draft: Draft, keys: RegExp): boolean => Object.keys(draft.chosen).some((key) => keys.test(key));

/** Whoever names the router, or sets a detail of the experts, has decided whether there are any. */
export const routerIsOpen = (draft: Draft): boolean =>
  !chose(draft, /^(moe\.|balance|trainOnly|expertTurns|selectionBiasRate|zLossCoefficient)/);
