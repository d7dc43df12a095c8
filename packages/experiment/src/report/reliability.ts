import type { Reliability } from '@entropy-moe/eval';
import * as Plot from '@observablehq/plot';
import { draw } from './plots.js';

const AXIS = { domain: [0, 1], grid: true, labelAnchor: 'center', labelArrow: 'none' } as const;
const COLOUR = '#0072b2';

/** @internal An SVG file of how often answers are right at each confidence. With true confidence, the dots lie on the diagonal. */
export function reliabilityPlot({ reliability, calibrationError }: Reliability): string {
  const place = { x: 'confidence', y: 'exactMatch' };
  const svg = draw('Share of right answers by confidence', {
    ...{ width: 460, height: 440, marginTop: 44, marginLeft: 52, marginRight: 28 },
    style: { fontSize: '12px', background: 'white', color: 'black' },
    x: { label: 'confidence', ...AXIS },
    y: { label: 'share of the answers that are right', ...AXIS },
    marks: [
      Plot.line([0, 1], { x: (end) => end, y: (end) => end, stroke: '#999', strokeDasharray: '4 4' }),
      Plot.line(reliability, { ...place, stroke: COLOUR }),
      Plot.dot(reliability, { ...place, r: 4, fill: COLOUR }),
      Plot.text(reliability, { ...place, text: 'answers', dx: -8, dy: -12 }),
      Plot.text([`Calibration error ${calibrationError.toFixed(3)}. Beside each dot is its number of answers.`], {
        frameAnchor: 'top-left',
        dy: -38,
      }),
    ],
  });
  return `${svg.replace(/^<svg(?![^>]* xmlns=)/, '<svg xmlns="http://www.w3.org/2000/svg"')}\n`;
}
