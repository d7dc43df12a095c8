import type { Analysis } from '../messages.js';
import { byId, counted, field, reporting } from './dom.js';
import { lab } from './lab.js';
import { listPatches, type Patch } from './patches.js';
import { drawStrip, explainStrip } from './strip.js';

/** More than this is of little use to look at. */
const MAX_BYTES = 1024;

const text = field('text');
let shown: Analysis | undefined;
let busy = false;
let outdated = false;

function describePatch({ start, end, text, entropy, experts }: Patch): string {
  const layers = experts.map((chosen) => chosen.join(' + ')).join(', ');
  const what = start === 0 ? 'The start-of-text mark' : `“${text}”, ${counted(end - start, 'byte')}`;
  return `${what}: mean entropy ${entropy.toFixed(2)} bits${layers && `; experts by layer ${layers}`}`;
}

function summarize({ bytes, patchLengths, lossNats }: Analysis, cut: boolean): string {
  if (bytes.length === 0) return '';
  const patches = patchLengths.length - 1;
  return [
    `${cut ? 'The first ' : ''}${counted(bytes.length, 'byte')} in ${counted(patches, 'patch', 'patches')}`,
    `${(lossNats / Math.LN2).toFixed(2)} bits per byte`,
  ].join(' · ');
}

function draw(analysis: Analysis): void {
  const patches = listPatches(analysis);
  const strip = byId('strip');
  const { axis, body, pixelsPerByte } = drawStrip(analysis, patches, byId('analysis').clientWidth);
  const highlight = Object.assign(document.createElement('div'), { className: 'highlight', hidden: true });
  const lowest = Math.min(...analysis.patchEntropies);
  const range = Math.max(...analysis.patchEntropies) - lowest || 1;

  const point = (index: number): void => {
    const { start, end } = patches[index];
    for (const [i, chip] of chips.entries()) chip.classList.toggle('current', i === index);
    highlight.hidden = false;
    highlight.style.left = `${start * pixelsPerByte}px`;
    highlight.style.width = `${(end - start) * pixelsPerByte}px`;
    byId('patch-detail').textContent = describePatch(patches[index]);
  };
  const chips = patches.map((patch, index) => {
    const chip = Object.assign(document.createElement('span'), { textContent: patch.text });
    chip.style.setProperty('--heat', `${8 + (85 * (patch.entropy - lowest)) / range}%`);
    chip.addEventListener('pointerenter', () => {
      point(index);
      strip.scrollTo({ left: patch.start * pixelsPerByte - strip.clientWidth / 2, behavior: 'smooth' });
    });
    return chip;
  });
  strip.onpointerdown = strip.onpointermove = ({ clientX }): void => {
    const position = (clientX - strip.getBoundingClientRect().left + strip.scrollLeft) / pixelsPerByte;
    const index = patches.findIndex(({ end }) => position < end);
    if (index >= 0) point(index);
  };

  byId('patches').replaceChildren(...chips);
  byId('strip-axis').replaceChildren(...axis);
  strip.replaceChildren(...body, highlight);
  byId('strip-note').textContent = explainStrip(analysis);
  byId('patch-detail').textContent = 'Point at or tap a patch for its figures.';
}

/** Analyses the text as it now stands. Changes made meanwhile lead to one more run, not one each. */
export async function inspect(): Promise<void> {
  outdated = true;
  if (busy) return;
  busy = true;
  byId('analysis').ariaBusy = 'true';
  while (outdated) {
    outdated = false;
    await reporting('inspect', async () => {
      const bytes = new Uint8Array(MAX_BYTES);
      const { read, written } = new TextEncoder().encodeInto(text.value, bytes);
      const cut = read < text.value.length;
      shown = await lab.analyze(bytes.slice(0, written));
      byId('summary').textContent = summarize(shown, cut);
      draw(shown);
    });
  }
  byId('analysis').ariaBusy = 'false';
  busy = false;
}

export function setUpInspection(): void {
  text.addEventListener('input', inspect);
  window.addEventListener('resize', () => shown && draw(shown));
}
