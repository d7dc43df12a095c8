// Each function returns inline SVG, or '' if there is nothing to draw. Of the user's text, only the arms' labels enter, as text nodes.
import { mean } from '@entropy-moe/core';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { type ArmName, armOf, type BuiltInArm, isBuiltIn } from '../arms.js';
import { fixed, signed } from '../format.js';
import {
  allArms,
  type Curve,
  finishedArms,
  pairedRuns,
  type Results,
  type Run,
  runsOf,
  subjectOf,
} from '../results.js';
import type { Summary } from '../summary.js';
import { paperDifference } from './paper.js';

/** Told apart with most kinds of colour blindness. */
export const ARM_COLOURS: Record<BuiltInArm, string> = {
  dense: '#222222',
  entropy: '#d55e00',
  hidden: '#0072b2',
  hybrid: '#009e73',
  length: '#cc79a7',
  shuffled: '#56b4e9',
  constant: '#999999',
  'patch-count': '#e69f00',
  hash: '#6a3d9a',
  'no-experts': '#8c510a',
};

const FURTHER_COLOURS = ['#b2182b', '#1b7837', '#2166ac', '#b8860b', '#762a83', '#01665e'];

/** The user's own arms take further colours, and then those that no built-in arm of this comparison has. */
export function colourOf(results: Results, arm: ArmName): string {
  if (isBuiltIn(arm)) return ARM_COLOURS[arm];
  const arms = allArms(results);
  const free = [
    ...FURTHER_COLOURS,
    ...Object.entries(ARM_COLOURS).flatMap(([name, colour]) => (arms.includes(name) ? [] : colour)),
  ];
  return free[arms.filter((name) => !isBuiltIn(name)).indexOf(arm) % free.length];
}

const [FULL_WIDTH, HALF_WIDTH, PHONE_WIDTH] = [1000, 490, 370];
const CENTRED = { labelAnchor: 'center', labelArrow: 'none', nice: true } as const;
const PAPER_MARK = { stroke: '#666', dy: -14 };

export function draw(ariaLabel: string, options: Plot.PlotOptions): string {
  const document = parseHTML('<html></html>').document as unknown as Document;
  return Plot.plot({ document, ariaLabel, style: { fontSize: '12px' }, marginBottom: 42, ...options }).outerHTML;
}

/** The paper's difference is drawn if it is at most this many times our farthest figure. */
const PAPER_REACH = 2;

export function intervalPlot(results: Results, summary: Summary, screen: 'wide' | 'narrow'): string {
  // The gap to the arm without experts would dwarf those between routers.
  const loss = summary.loss.filter(({ baseline }) => baseline !== 'no-experts');
  if (loss.length === 0) return '';
  const reach = PAPER_REACH * Math.max(...loss.flatMap(({ corrected }) => corrected.map(Math.abs)));
  const near = loss.filter((comparison) => Math.abs(paperDifference(comparison) ?? Number.NaN) <= reach);
  const subject = subjectOf(results);
  const stroke = colourOf(results, subject);
  const y = ({ baseline }: { baseline: ArmName }): string => armOf(results, baseline).label;
  const seeds = loss.flatMap(({ baseline, seeds }) => seeds.map(({ difference }) => ({ baseline, difference })));
  const replicated = loss.filter(({ spread }) => spread.interval);
  const [width, label] =
    screen === 'wide'
      ? [FULL_WIDTH, `← ${subject} is better · difference in bits per byte · ${subject} is worse →`]
      : [PHONE_WIDTH, `← ${subject} is better · worse →`];
  return draw(`${armOf(results, subject).label} minus each other arm, with intervals`, {
    width,
    height: 60 + 42 * loss.length,
    marginLeft: 150,
    x: { label, ...CENTRED, grid: true },
    y: { domain: loss.map(y), label: null, tickSize: 0, padding: 0.6 },
    marks: [
      Plot.ruleX([0]),
      Plot.ruleY(replicated, {
        y,
        x1: (d) => d.spread.interval[0],
        x2: (d) => d.spread.interval[1],
        strokeWidth: 6,
        stroke,
      }),
      Plot.ruleY(loss, { y, x1: (d) => d.corrected[0], x2: (d) => d.corrected[1], strokeWidth: 1.5, stroke, dy: -7 }),
      // A dot would hide a short interval.
      Plot.tickX(loss, { y, x: 'difference', stroke, strokeWidth: 1.5 }),
      Plot.dot(seeds, { y, x: 'difference', r: 3, fill: ARM_COLOURS.dense, dy: 12 }),
      Plot.dot(near, { y, x: paperDifference, symbol: 'diamond', r: 4, ...PAPER_MARK }),
    ],
  });
}

const meanCurve = (curves: Curve[]): Curve =>
  (curves[0] ?? []).map(({ step }, i) => ({ step, bitsPerByte: mean(curves.map((curve) => curve[i]?.bitsPerByte)) }));

function curvePlot(results: Results, label: string, lines: [ArmName, Curve][]): string {
  if (lines.every(([, curve]) => curve.length === 0)) return '';
  return draw(label, {
    width: HALF_WIDTH,
    height: 300,
    marginLeft: 56,
    marginTop: 28,
    x: { label: 'update', ...CENTRED, nice: false, ticks: 6 },
    y: { label, grid: true, labelArrow: 'none', nice: true },
    // The first arms are drawn last, on top.
    marks: lines
      .filter(([arm]) => arm !== 'no-experts')
      .toReversed()
      .map(([arm, curve]) => {
        return Plot.line(curve, { x: 'step', y: 'bitsPerByte', stroke: colourOf(results, arm), strokeWidth: 1.5 });
      }),
  });
}

export const baseCurvePlot = (results: Results): string =>
  curvePlot(results, 'bits per byte', [['dense', results.base.curve]]);

export function armCurvePlot(results: Results): string {
  // Seeds differ in their batches, so all lines come from one seed until every arm has finished the others.
  const arms = finishedArms(results);
  const common = results.seeds.filter((seed) => arms.every((arm) => runsOf(results, arm).some((r) => r.seed === seed)));
  const curvesOf = (arm: ArmName): Curve[] =>
    runsOf(results, arm).flatMap(({ seed, curve }) => (common.length === 0 || common.includes(seed) ? [curve] : []));
  const lines = arms.map((arm): [ArmName, Curve] => [arm, meanCurve(curvesOf(arm))]);
  return curvePlot(results, 'bits per byte', lines);
}

export function gapCurvePlot(results: Results): string {
  // At equal time, the points of two curves stand for different batches.
  if (results.minutes) return '';
  const gap = ([own, dense]: [Run, Run]): Curve =>
    own.curve.map(({ step, bitsPerByte }, i) => ({ step, bitsPerByte: bitsPerByte - dense.curve[i]?.bitsPerByte }));
  const gapsOf = (arm: ArmName): [ArmName, Curve] => [arm, meanCurve(pairedRuns(results, arm, 'dense').map(gap))];
  return curvePlot(results, 'bits per byte, minus dense', finishedArms(results).map(gapsOf));
}

export function heldOutPlot(results: Results): string {
  const arms = finishedArms(results);
  if (arms.length === 0) return '';
  const y = ({ arm }: Run): string => armOf(results, arm).label;
  return draw('Held-out bits per byte of each run', {
    width: HALF_WIDTH,
    height: 300,
    marginLeft: 140,
    x: { label: 'held-out bits per byte', ...CENTRED, grid: true, ticks: 5 },
    y: { domain: arms.map((arm) => armOf(results, arm).label), label: null, tickSize: 0 },
    marks: [Plot.dot(results.runs, { y, x: 'bitsPerByte', r: 4.5, fill: (run: Run) => colourOf(results, run.arm) })],
  });
}

/** One of the paper's two layer x entropy-rank heat maps. */
export function heatMap({ routing }: Run, measure: 'byteMass' | 'rateShift'): string {
  if (!routing) return '';
  const cells = routing.layers.flatMap(({ ranked }, layer) =>
    ranked.map((use, i) => ({ layer, rank: i + 1, value: use[measure], used: use.meanEntropy !== null })),
  );
  const used = cells.filter((cell) => cell.used);
  const unused = cells.filter((cell) => !cell.used);
  const isMass = measure === 'byteMass';
  const limit = isMass ? Math.max(0.5, ...used.map(({ value }) => value)) : 1;
  const at = { x: 'rank', y: 'layer', inset: 1 };
  return draw(isMass ? 'Byte-weighted assignment mass' : 'High- minus low-entropy assignment rate', {
    width: HALF_WIDTH,
    height: 56 + routing.layers.length * (routing.layers.length > 8 ? 20 : 34),
    marginTop: 8,
    padding: 0,
    x: { label: 'experts, from lowest to highest mean entropy', tickSize: 0 },
    y: { label: 'layer', tickSize: 0 },
    color: { type: 'linear', scheme: isMass ? 'blues' : 'burd', domain: [isMass ? 0 : -limit, limit] },
    marks: [
      Plot.cell(unused, { ...at, fill: 'none', stroke: '#ddd', strokeDasharray: '2 2' }),
      Plot.cell(used, { ...at, fill: 'value' }),
      Plot.text(used, {
        ...at,
        text: ({ value }) => (isMass ? fixed : signed)(value, 2),
        fill: ({ value }) => (Math.abs(value) > 0.6 * limit ? 'white' : 'black'),
      }),
    ],
  });
}

/** Which experts each layer chooses along the entropy axis. */
export function partitionPlot({ partition, routing }: Run): string {
  if (!partition || !routing) return '';
  const parts = partition.flatMap((intervals, layer) =>
    intervals.map(({ from, to, experts }) => ({ layer, from, to, name: experts.join('+') })),
  );
  const span = Math.max(...parts.map(({ to }) => to));
  const labelled = parts.filter(({ from, to, name }) => ((to - from) / span) * FULL_WIDTH > 9 * name.length);
  return draw('Experts chosen along the entropy axis', {
    width: FULL_WIDTH,
    height: 70 + partition.length * (partition.length > 8 ? 22 : 36),
    marginTop: 24,
    x: { label: 'patch entropy (nats)', ...CENTRED, nice: false },
    y: { label: 'layer', tickSize: 0 },
    // Wide intervals come first, so that they get colours of their own.
    color: {
      scheme: 'set3',
      domain: parts.toSorted((a, b) => b.to - b.from - (a.to - a.from)).map(({ name }) => name),
    },
    marks: [
      Plot.barX(parts, { y: 'layer', x1: 'from', x2: 'to', fill: 'name', stroke: 'white' }),
      Plot.ruleX([routing.medianEntropy], { strokeDasharray: '3 3', stroke: '#666' }),
      Plot.text([routing.medianEntropy], { x: (d) => d, frameAnchor: 'top', dy: -16, text: () => 'median patch' }),
      Plot.text(labelled, { y: 'layer', x: ({ from, to }) => (from + to) / 2, text: 'name' }),
    ],
  });
}
