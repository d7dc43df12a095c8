// Draws the comparison at equal time as one SVG file: the loss against the training time, and against the cost of decoding.
import { mean } from '@entropy-moe/core';
import * as Plot from '@observablehq/plot';
import { ARM_COLOURS, draw } from '../../../packages/experiment/src/report/plots.js';
import type { Study } from './study.js';

/** A design at a budget, with the means over its seeds. */
interface Point {
  router: string;
  minutes: number;
  decodingCost?: number;
  dev: number;
  test: number;
}

const [WIDTH, HEIGHT] = [330, 300];
/** A gap that would matter, in bits per byte. Drawing it keeps the axis from magnifying ties. */
const MARGIN = 0.01;
const STYLES: Record<string, { colour: string; symbol: Plot.SymbolName }> = {
  dense: { colour: ARM_COLOURS.dense, symbol: 'circle' },
  entropy: { colour: ARM_COLOURS.entropy, symbol: 'triangle' },
  hidden: { colour: ARM_COLOURS.hidden, symbol: 'square' },
};

/** Designs with settings of their own are left to the table. */
function pointsOf({ designs, runs }: Study): Point[] {
  return Object.entries(designs).flatMap(([name, { choices, decodingCost }]) => {
    const { router = '', overrides } = choices;
    if (overrides || !(router in STYLES)) return [];
    const own = runs.flatMap(({ design, minutes, result }) =>
      design === name && result ? { minutes, ...result } : [],
    );
    return [...new Set(own.map(({ minutes }) => minutes))].map((minutes) => {
      const seeds = own.filter((run) => run.minutes === minutes);
      const [dev, test] = [mean(seeds.map((run) => run.dev)), mean(seeds.map((run) => run.test))];
      return { router, minutes, decodingCost, dev, test };
    });
  });
}

function panel(index: number, x: Plot.ScaleOptions, label: string, marks: Plot.Markish[]): string {
  const svg = draw(`${label}, against the ${x.label}`, {
    width: WIDTH,
    height: HEIGHT,
    marginLeft: 52,
    marginTop: 28,
    inset: 16,
    x: { type: 'log', ...x },
    y: { label, labelArrow: 'none', grid: true, nice: true, ticks: 6 },
    color: { domain: Object.keys(STYLES), range: Object.values(STYLES).map(({ colour }) => colour) },
    symbol: { domain: Object.keys(STYLES), range: Object.values(STYLES).map(({ symbol }) => symbol) },
    // A log scale's own format would leave some ticks without a label.
    marks: [Plot.axisX({ ticks: x.ticks, text: String, labelAnchor: 'center', labelArrow: 'none' }), ...marks],
  });
  return `<g transform="translate(${index * WIDTH})">${svg}</g>`;
}

export function plotStudy(study: Study): string {
  const points = pointsOf(study).toSorted((a, b) => a.minutes - b.minutes);
  const rivalsOf = (router: string, minutes: number): Point[] =>
    points.filter((point) => point.router === router && point.minutes === minutes);
  // The dev split chooses each router's size at each budget.
  const best = points.filter(({ router, minutes, dev }) =>
    rivalsOf(router, minutes).every((rival) => rival.dev >= dev),
  );
  const dense = best.filter(({ router }) => router === 'dense');
  const gap = ({ minutes, test }: Point): number =>
    test - (dense.find((point) => point.minutes === minutes)?.test ?? Number.NaN);

  const time = { label: 'minutes of training', ticks: dense.map(({ minutes }) => minutes) };
  const cost = { label: `time to decode, over ${Object.keys(study.designs)[0]}`, ticks: [1, 1.5, 2, 3, 4] };
  const byRouter = { stroke: 'router', symbol: 'router', r: 4 };
  const overTime = (y: (point: Point) => number): Plot.Markish[] => [
    Plot.line(best, { x: 'minutes', y, z: 'router', stroke: 'router', strokeWidth: 1 }),
    Plot.dot(best, { x: 'minutes', y, ...byRouter }),
  ];
  const legend = Object.keys(STYLES).flatMap((router, row) => {
    const place = { frameAnchor: 'top-right', dy: 16 * row + 36 } as const;
    return [
      Plot.dot([{ router }], { ...byRouter, ...place }),
      Plot.text([router], { ...place, dx: -10, lineAnchor: 'middle' }),
    ];
  });
  const denseSizes = points.filter(({ router }) => router === 'dense');
  const alongBudget = { x: 'decodingCost', y: 'test', z: 'minutes' };
  const label = { text: ({ minutes }: Point) => `${minutes} min`, textAnchor: 'start', dx: 16 } as const;
  const budgets = [
    Plot.line(denseSizes, { ...alongBudget, sort: 'decodingCost', stroke: '#999', strokeWidth: 1 }),
    Plot.text(points, Plot.selectMaxX({ ...alongBudget, ...label })),
  ];
  const panels = [
    panel(0, time, 'bits per byte', [...overTime(({ test }) => test), ...legend]),
    panel(1, time, 'bits per byte, minus dense', [
      Plot.ruleY([-MARGIN, MARGIN], { stroke: '#999', strokeDasharray: '3 3' }),
      ...overTime(gap),
    ]),
    panel(2, { ...cost, insetRight: 48 }, 'bits per byte', [
      ...budgets,
      Plot.dot(points, { x: 'decodingCost', y: 'test', ...byRouter }),
    ]),
  ];
  const size = `width="${panels.length * WIDTH}" height="${HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} color="black"><rect ${size} fill="white"/>${panels.join('')}</svg>\n`;
}
