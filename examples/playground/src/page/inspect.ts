import type { Analysis } from '../messages.js';
import { byId, counted, create, field, reporting } from './dom.js';
import { lab } from './lab.js';
import { current, onModelChange } from './model.js';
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

function summarize({ ids, patchLengths, lossNats, answer }: Analysis, cut: boolean): string {
  const patches = counted(patchLengths.length - 1, 'patch', 'patches');
  if (answer !== undefined) return `${patches} · its answer: ${answer}`;
  if (ids.length === 1) return '';
  const loss = (lossNats / Math.LN2).toFixed(2);
  return `${cut ? 'The first ' : ''}${counted(ids.length - 1, 'byte')} in ${patches} · ${loss} bits per byte`;
}

const TEMPLATES = {
  plain: 'The template puts s before a system message, u before the prompt and a before the answer, and ▪ ends each.',
  labels: 'The template ends the prompt with ▪, where the model names a label.',
  aligned:
    'The template shows each character after those that lie ahead, and → is what the model then writes; = copies it. ▪ is a marker.',
};

function legendOf({ config: { template } }: Analysis): string {
  const marks = '▸ starts the text, and · is a further byte of the character before it.';
  return template ? `${marks} ${TEMPLATES[template.spelling?.kind ?? 'plain']}` : marks;
}

function draw(analysis: Analysis): void {
  const patches = listPatches(analysis);
  const strip = byId('strip');
  const { axis, body, pixelsPerByte } = drawStrip(analysis, patches, byId('analysis').clientWidth);
  const highlight = create('div', { className: 'highlight', hidden: true });
  const lowest = Math.min(...analysis.patchEntropies);
  const range = Math.max(...analysis.patchEntropies) - lowest || 1;

  const point = (index: number): void => {
    const { start, end } = patches[index];
    for (const [i, chip] of chips.entries())
      [chip.ariaSelected, chip.tabIndex] = [String(i === index), i === index ? 0 : -1];
    highlight.hidden = false;
    highlight.style.left = `${start * pixelsPerByte}px`;
    highlight.style.width = `${(end - start) * pixelsPerByte}px`;
    byId('patch-detail').textContent = describePatch(patches[index]);
  };
  const chips = patches.map((patch, index) => {
    const chip = create('span', { textContent: patch.text, role: 'option', tabIndex: index === 0 ? 0 : -1 });
    chip.style.setProperty('--heat', `${8 + (85 * (patch.entropy - lowest)) / range}%`);
    chip.onpointerenter = chip.onfocus = (): void => {
      point(index);
      strip.scrollTo({ left: patch.start * pixelsPerByte - strip.clientWidth / 2, behavior: 'smooth' });
    };
    chip.onkeydown = (event): void => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: patches.length - 1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      chips[target]?.focus();
    };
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
  byId('legend').textContent = legendOf(analysis);
  byId('strip-note').textContent = explainStrip(analysis);
  byId('patch-detail').textContent = 'Point at or tap a patch for its figures.';
}

/** Analyses the text as it now stands. Changes made meanwhile lead to one more run, not one each. */
async function inspect(): Promise<void> {
  outdated = true;
  if (busy || !current) return;
  busy = true;
  byId('analysis').ariaBusy = 'true';
  while (outdated) {
    outdated = false;
    await reporting('inspect', async () => {
      const { read } = new TextEncoder().encodeInto(text.value, new Uint8Array(MAX_BYTES));
      const [model, cut] = [current, read < text.value.length];
      const analysis = await lab.analyze(text.value.slice(0, read));
      if (model !== current) return;
      shown = analysis;
      byId('summary').textContent = summarize(shown, cut);
      draw(shown);
    });
  }
  byId('analysis').ariaBusy = 'false';
  busy = false;
}

export function inspectText(value: string): void {
  text.value = value;
  inspect();
}

export function setUpInspection(): void {
  onModelChange(({ example }) => {
    shown = undefined;
    for (const id of ['summary', 'patches', 'strip', 'strip-axis', 'strip-note', 'patch-detail'])
      byId(id).replaceChildren();
    inspectText(example ?? text.value);
  });
  text.addEventListener('input', inspect);
  // On a phone the height changes with every scroll.
  let width = window.innerWidth;
  window.addEventListener('resize', () => {
    if (shown && width !== window.innerWidth) draw(shown);
    width = window.innerWidth;
  });
}
