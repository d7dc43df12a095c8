// One training run as the page shows it, on a text or on a task: its curve, its status, and keeping the result.
import * as Plot from '@observablehq/plot';
import { proxy } from 'comlink';
import type { TrainingOutcome, TrainingPoint, TrainingRequest } from '../messages.js';
import { byId, counted, forThePage } from './dom.js';
import { lab } from './lab.js';
import { current, drawShelf, use } from './model.js';
import { keep, shelf } from './shelf.js';

/** A long run is thinned to about this many points per curve. */
const MAX_POINTS = 500;

let running = 0;

window.addEventListener('beforeunload', (event) => {
  if (running > 0 || shelf.some(({ place }) => place === 'unsaved')) event.preventDefault();
});

function drawLoss(box: HTMLElement, points: TrainingPoint[]): void {
  const latest = [...new Map(points.map((point) => [point.phase, point])).values()];
  const steps = points.length > 0 ? Math.max(...latest.map((point) => point.steps)) : 100;
  const position = { x: 'step', y: 'bitsPerByte' };
  const legend = { text: 'phase', fill: 'phase', frameAnchor: 'top-right', fontSize: 11 } as const;
  box.replaceChildren(
    Plot.plot({
      width: box.clientWidth,
      height: 170,
      marginLeft: 24,
      marginRight: 14,
      ariaLabel: 'Training loss',
      x: { domain: [0, steps], label: 'step', labelArrow: 'none', ticks: Math.min(steps, 5), tickFormat: 'd' },
      y: {
        label: 'bits per byte',
        labelArrow: 'none',
        grid: true,
        nice: true,
        ticks: 4,
        ...(points.length < 2 && { domain: [0, 8] }),
      },
      color: { domain: ['entropy model', 'language model'], range: ['#d9560b', '#3b56d6'] },
      marks: [
        Plot.line(points, { ...position, stroke: 'phase', className: 'loss' }),
        Plot.dot(latest, { ...position, fill: 'phase' }),
        Plot.text(latest.slice(0, 1), { ...legend, dx: -100, dy: -17 }),
        Plot.text(latest.slice(1), { ...legend, dy: -17 }),
      ],
    }),
  );
}

function recorder(box: HTMLElement, status: HTMLElement): (point: TrainingPoint) => void {
  const points: TrainingPoint[] = [];
  let drawingRequested = false;
  box.replaceChildren();
  return (point) => {
    const { phase, step, steps, bitsPerByte } = point;
    const next = phase === 'entropy model' ? 'Choosing where patches end…' : 'Scoring what was held out…';
    status.textContent =
      step < steps ? `Training the ${phase}: step ${step} of ${steps}, ${bitsPerByte.toFixed(2)} bits per byte` : next;
    if (step % Math.ceil(steps / MAX_POINTS) === 0) points.push(point);
    if (drawingRequested) return;
    drawingRequested = true;
    // Drawing takes a core that training could use.
    setTimeout(() => {
      drawingRequested = false;
      drawLoss(box, points);
    }, 250);
  };
}

/** Trains a model and keeps it as `name`. It becomes the one in use, unless the user has chosen another meanwhile. */
export async function runTraining(
  section: string,
  name: string,
  request: TrainingRequest,
): Promise<TrainingOutcome | undefined> {
  const [status, before] = [byId(`${section}-status`), current];
  status.textContent = 'Preparing…';
  running++;
  try {
    const outcome = await lab
      .train(request, proxy(recorder(byId(`${section}-loss`), status)))
      .finally(() => status.replaceChildren());
    if (!outcome) {
      status.textContent = 'Stopped before there was a model.';
      return undefined;
    }
    const { files, example, bitsPerByte, steps, notes, scores } = outcome;
    const model = await keep({ name: bitsPerByte === null ? `${name} (stopped)` : name, files, example });
    const score = scores ? 'Finished' : `${bitsPerByte?.toFixed(2)} bits per byte on held-out text`;
    status.textContent = [
      `${bitsPerByte === null ? 'Stopped' : score} after ${counted(steps, 'step')}.`,
      model.place === 'storage'
        ? `This browser keeps it as “${model.name}”, at the top of the page.`
        : `This browser would not store “${model.name}”, so download it before you leave.`,
      ...notes.map(forThePage),
    ].join(' ');
    if (!before || current === before) await use(model);
    else drawShelf();
    return outcome;
  } finally {
    running--;
  }
}
