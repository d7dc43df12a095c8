import { plain } from '../format.js';
import type { Results } from '../results.js';
import { type Summary, summarize } from '../summary.js';
import { CITATION } from './paper.js';
import * as tables from './tables.js';

/** Square brackets stay, for intervals; with `](` broken they cannot form a link. */
const escapeMarkdown = (text: string): string => plain(text).replace(/[\\`*|<>&~$]|(?<=\])\(|\b_|_\b/g, '\\$&');

function markdownTable({ title, note, header, rows }: tables.Table): string {
  const line = (cells: string[]): string => `| ${cells.map(escapeMarkdown).join(' | ')} |`;
  const rule = line(header.map((_, column) => (column === 0 ? '---' : '---:')));
  return [`### ${title}`, '', line(header), rule, ...rows.map(line), '', escapeMarkdown(note)].join('\n');
}

/** The verdict and the main tables as Markdown, under third-level headings. */
export function renderMarkdown(results: Results, summary: Summary = summarize(results)): string {
  const { headline, findings, cautions } = summary.verdict;
  const main = [
    tables.armTable(results),
    tables.qualityTable(results, summary),
    tables.differenceTable(results, summary),
    tables.seedTable(results, summary),
    tables.againstDenseTable(results, summary),
    tables.accuracyTable(results, 'acc'),
    tables.accuracyTable(results, 'accNorm'),
    tables.routingTable(results),
    tables.costTable(results),
    tables.checkTable(results),
  ];
  const blocks = [
    `**${escapeMarkdown(headline)}**`,
    [...findings, ...cautions].map((sentence) => `- ${escapeMarkdown(sentence)}`).join('\n'),
    escapeMarkdown(`Data: ${results.settings.data}. ${CITATION}`),
    ...main.filter(({ rows }) => rows.length > 0).map(markdownTable),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
