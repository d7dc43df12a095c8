import { armOf } from '../arms.js';
import { plain, plural } from '../format.js';
import { finishedArms, type Results, type Run, runsOf, subjectOf } from '../results.js';
import { type Summary, summarize } from '../summary.js';
import { CITATION } from './paper.js';
import * as plots from './plots.js';
import { STYLE } from './style.js';
import * as tables from './tables.js';

const escapeHtml = (text: string): string => plain(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** An element around HTML that is already escaped; nothing if that is empty. */
function wrap(tag: string, parts: string[], className = ''): string {
  const content = parts.join('');
  return content && `<${tag}${className && ` class="${className}"`}>${content}</${tag}>\n`;
}

const text = (tag: string, content: string, className = ''): string => wrap(tag, [escapeHtml(content)], className);

/** The row that begins with `marked` stands out. */
function tableOf({ title, note, header, rows }: tables.Table, marked: string, className = ''): string {
  if (rows.length === 0) return '';
  const paperClass = (name: string): string => (name.startsWith('Paper') ? 'paper' : '');
  const line = (cells: string[], tag: string): string => {
    const content = cells.map((cell, i) => text(i === 0 ? 'th' : tag, cell || ' ', paperClass(header[i])));
    return wrap('tr', content, cells[0] === marked ? 'subject' : paperClass(cells[0]));
  };
  const body = rows.map((row) => line(row, 'td'));
  const grid = wrap('table', [wrap('thead', [line(header, 'th')]), wrap('tbody', body)], className);
  return text('h3', title) + wrap('div', [grid], 'scroll') + text('p', note, 'note');
}

const subjectLabel = (results: Results): string => armOf(results, subjectOf(results)).label;

const figure = (title: string, svg: string, caption: string): string =>
  svg && wrap('figure', [text('h3', title), wrap('div', [svg], 'scroll'), text('figcaption', caption)]);

const section = (title: string, ...parts: string[]): string =>
  parts.join('') && wrap('section', [text('h2', title), ...parts]);

const folded = (title: string, ...parts: string[]): string =>
  parts.join('') && wrap('details', [text('summary', title), ...parts]);

const pair = (...figures: string[]): string => wrap('div', figures, 'pair');

function curves(results: Results): string {
  const keys = finishedArms(results)
    .filter((arm) => arm !== 'no-experts')
    .map(
      (arm) =>
        `<span><i style="background:${plots.colourOf(results, arm)}"></i>${escapeHtml(armOf(results, arm).label)}</span>`,
    );
  return section(
    'Training',
    wrap('p', keys, 'legend'),
    pair(
      figure('The dense model', plots.baseCurvePlot(results), 'Training loss before the arms branch off.'),
      figure('The arms', plots.armCurvePlot(results), 'Training loss, averaged over seeds.'),
      figure(
        'Each arm minus dense',
        plots.gapCurvePlot(results),
        'Training loss on the same batches, averaged over seeds.',
      ),
      figure('Where each run ended', plots.heldOutPlot(results), 'One dot for each seed.'),
    ),
  );
}

function routingFigures(results: Results, run: Run): string {
  const name = `${armOf(results, run.arm).label}, seed ${run.seed}`;
  const mass =
    'Byte-weighted share of the assignments. Experts are ranked within each layer; dashed ones get no patch.';
  const shift = 'Assignment rate of high-entropy patches minus that of low-entropy ones. Red favours high entropy.';
  return (
    pair(
      figure(`${name}: load`, plots.heatMap(run, 'byteMass'), mass),
      figure(`${name}: entropy shift`, plots.heatMap(run, 'rateShift'), shift),
    ) +
    figure(
      `${name}: partition of the entropy axis`,
      plots.partitionPlot(run),
      'The experts, by number, that each layer chooses at every possible entropy. Most patches lie near the median.',
    )
  );
}

function routing(results: Results): string {
  const subject = subjectOf(results);
  const [first, ...laterSeeds] = runsOf(results, subject);
  const otherArms = finishedArms(results).flatMap((arm) => (arm === subject ? [] : runsOf(results, arm)[0]));
  return section(
    'Routing',
    tableOf(tables.routingTable(results), subjectLabel(results)),
    first ? routingFigures(results, first) : '',
    folded('Other seeds and arms', ...[...laterSeeds, ...otherArms].map((run) => routingFigures(results, run))),
  );
}

/** The whole report as one HTML page with inline SVG. It has no scripts and loads nothing. */
export function renderReport(results: Results, summary: Summary = summarize(results)): string {
  const { headline, findings, cautions } = summary.verdict;
  const label = subjectLabel(results);
  const table = (cells: tables.Table, className?: string): string => tableOf(cells, label, className);
  const question = subjectOf(results) === 'entropy' ? 'Does entropy routing help' : `How does ${label} compare`;
  const bullets = (sentences: string[]): string[] => sentences.map((sentence) => text('li', sentence));
  const scope = `${plural(results.arms.length, 'arm')}, ${plural(results.seeds.length, 'seed')}${results.minutes ? ', at equal time' : ''}`;
  const intervals =
    'Bits per byte. Thick bars: 95% intervals over seeds. Thin bars: intervals over held-out batches, corrected for the number of comparisons. ' +
    "A difference counts if both exclude zero. Black dots: single seeds. Diamonds: the paper's differences, where they are near enough to ours to share the axis. The table has all.";
  const intervalPlots = (['wide', 'narrow'] as const).map((screen) =>
    wrap('div', [plots.intervalPlot(results, summary, screen)], screen),
  );
  const body = [
    wrap('header', [
      text('p', `${question} on this data? ${scope}.`),
      text('h1', headline),
      wrap('ul', bullets(findings)),
      wrap('ul', bullets(cautions), 'cautions'),
      text('p', `Data: ${results.settings.data}. ${CITATION}`),
      table(tables.armTable(results), 'prose'),
    ]),
    section(
      'Language modelling',
      figure(`${label} against each other arm`, intervalPlots.join(''), intervals),
      table(tables.qualityTable(results, summary)),
      table(tables.differenceTable(results, summary)),
      table(tables.seedTable(results, summary)),
      table(tables.againstDenseTable(results, summary)),
    ),
    curves(results),
    section(
      'Downstream tasks',
      table(tables.accuracyTable(results, 'acc')),
      table(tables.accuracyTable(results, 'accNorm')),
      folded('Every paired test', table(tables.taskTestTable(results, summary))),
    ),
    routing(results),
    section(
      'Audit',
      table(tables.costTable(results)),
      table(tables.checkTable(results)),
      table(tables.settingsTable(results), 'settings'),
    ),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>EntropyMoE comparison</title>
<style>${STYLE}</style>
</head>
<body>
${body.join('')}</body>
</html>
`;
}
