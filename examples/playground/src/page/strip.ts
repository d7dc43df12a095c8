// The entropy curve, the bytes and each layer's experts, one above the other on a shared axis of positions.
import * as Plot from '@observablehq/plot';
import type { Analysis } from '../messages.js';
import { type Patch, positionLabels } from './patches.js';

const CURVE_HEIGHT = 150;
const CELL_HEIGHT = 15;
const LAYER_GAP = 6;
const AXIS_WIDTH = 56;
const WARM = '#d9560b';
const EXPERT_COLORS = ['#9db8f5', '#f7d070', '#f7a399', '#8fdcc8', '#c9aaf2', '#aedb8a', '#f7b6da', '#c3cad6'];

export interface Strip {
  /** Stays in place while the body scrolls. */
  axis: Element[];
  body: Element[];
  pixelsPerByte: number;
}

/** The quantity that the patching rule compares with its threshold. */
function curveOf({ entropies, config }: Analysis): number[] {
  if (config.patching.rule !== 'monotonic') return entropies;
  return entropies.map((entropy, t) => (t === 0 ? 0 : entropy - entropies[t - 1]));
}

export function explainStrip({ config: { patching, moe } }: Analysis): string {
  const rules = {
    threshold: 'A patch ends where the next byte is hard to guess.',
    monotonic: 'The curve is the rise in entropy; a patch ends where it jumps.',
    stride: `This model cuts a patch every ${patching.stride} bytes.`,
    space: 'This model cuts a patch after each word.',
  };
  const routing = `Each layer sends a patch to ${moe.topK} of ${moe.experts} experts, the first choice on top.`;
  return `${rules[patching.rule]} ${moe.router === 'dense' ? 'A dense model has no experts.' : routing}`;
}

function drawCurve(analysis: Analysis, patches: Patch[], frame: Plot.PlotOptions): [Element, Element] {
  const { rule, threshold } = analysis.config.patching;
  const thresholds = rule === 'threshold' || rule === 'monotonic' ? [threshold] : [];
  const curve = curveOf(analysis);
  const domain = [Math.min(0, ...curve, ...thresholds), Math.max(1, ...curve, ...thresholds) * 1.08];
  const vertical = { height: CURVE_HEIGHT, marginTop: 10, marginBottom: 26 };
  // A position's entropy is about the byte after it, so it is drawn on the border between the two.
  const points = curve.map((y, t) => ({ x: t + 1, y }));
  const cuts = patches.slice(0, -1).map(({ end }) => points[end - 1]);
  const body = Plot.plot({
    ...frame,
    ...vertical,
    ariaLabel: 'Entropy of each next byte',
    y: { domain, axis: null },
    marks: [
      Plot.rectX(
        patches.filter((_, i) => i % 2 === 1),
        { x1: 'start', x2: 'end', fill: '#f1f3f8', insetBottom: -24 },
      ),
      Plot.areaY(points, { x: 'x', y: 'y', fill: '#3b56d6', fillOpacity: 0.08 }),
      Plot.line(points, { x: 'x', y: 'y', stroke: '#3b56d6', strokeWidth: 1.75 }),
      Plot.ruleY(thresholds, { stroke: WARM, strokeDasharray: '5 4', strokeWidth: 1.25, className: 'threshold' }),
      Plot.dot(cuts, { x: 'x', y: 'y', r: 3.5, fill: WARM, stroke: 'white' }),
      Plot.text(positionLabels(analysis), {
        x: (_, t) => t + 0.5,
        frameAnchor: 'bottom',
        dy: 17,
        fontFamily: 'var(--mono)',
        fontSize: 14,
      }),
    ],
  });
  // Ticks keep clear of the threshold's label.
  const clear = (y: number): boolean => thresholds.every((at) => Math.abs(y - at) > (domain[1] - domain[0]) / 8);
  const ticks = Array.from({ length: 9 }, (_, i) => 2 * i - 8).filter(
    (y) => y >= domain[0] && y <= domain[1] && clear(y),
  );
  const axis = Plot.plot({
    ...vertical,
    width: AXIS_WIDTH,
    marginLeft: AXIS_WIDTH,
    y: { domain },
    marks: [
      Plot.axisY(ticks, { label: null, tickSize: 0, tickFormat: (y) => (y === 0 ? '0 bits' : String(y)) }),
      Plot.text(thresholds, {
        y: (y) => y,
        text: (y) => `threshold\n${y.toFixed(2)}`,
        frameAnchor: 'right',
        fill: WARM,
        dx: -3,
      }),
    ],
  });
  return [axis, body];
}

function drawExperts({ routes, config }: Analysis, patches: Patch[], frame: Plot.PlotOptions): [Element, Element] {
  const layerHeight = config.moe.topK * CELL_HEIGHT + LAYER_GAP;
  const height = routes.length * layerHeight;
  const vertical = { height, marginTop: 0, marginBottom: 0, y: { domain: [height, 0], axis: null } };
  const cells = patches.flatMap(({ start, end, experts }) =>
    experts.flatMap((chosen, layer) =>
      chosen.map((expert, rank) => ({ start, end, expert, top: LAYER_GAP + layer * layerHeight + rank * CELL_HEIGHT })),
    ),
  );
  const body = Plot.plot({
    ...frame,
    ...vertical,
    ariaLabel: 'Chosen experts of each layer',
    marks: [
      Plot.rect(cells, {
        x1: 'start',
        x2: 'end',
        y1: 'top',
        y2: ({ top }) => top + CELL_HEIGHT,
        fill: ({ expert }) => EXPERT_COLORS[expert % EXPERT_COLORS.length],
        inset: 0.5,
        r: 2,
      }),
      Plot.text(cells, {
        x: ({ start, end }) => (start + end) / 2,
        y: ({ top }) => top + CELL_HEIGHT / 2,
        text: 'expert',
        className: 'experts',
      }),
    ],
  });
  const axis = Plot.plot({
    ...vertical,
    width: AXIS_WIDTH,
    marginRight: 6,
    marks: [
      Plot.text(routes, {
        y: (_, layer) => (layer + 0.5) * layerHeight + LAYER_GAP / 2,
        text: (_, layer) => `layer ${layer}`,
        frameAnchor: 'right',
      }),
    ],
  });
  return [axis, body];
}

/** Fills `width` if the bytes stay legible in it, and grows wider otherwise. */
export function drawStrip(analysis: Analysis, patches: Patch[], width: number): Strip {
  const positions = analysis.entropies.length;
  const margin = 6;
  const pixelsPerByte = Math.min(32, Math.max(analysis.names ? 28 : 11, (width - AXIS_WIDTH - margin - 1) / positions));
  const frame: Plot.PlotOptions = {
    width: positions * pixelsPerByte + margin,
    marginLeft: 0,
    marginRight: margin,
    x: { domain: [0, positions], axis: null },
  };
  const parts = [drawCurve(analysis, patches, frame)];
  if (analysis.routes.length > 0) parts.push(drawExperts(analysis, patches, frame));
  return { axis: parts.map(([axis]) => axis), body: parts.map(([, body]) => body), pixelsPerByte };
}
