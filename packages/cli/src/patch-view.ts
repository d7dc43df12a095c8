// Two views of how a text was patched and routed.
import type { TextScore } from '@entropy-moe/blt-model';
import { type Text, toBytes } from '@entropy-moe/core';
import picocolors from 'picocolors';
import stringWidth from 'string-width';
import { printable, table } from './output.js';

/** The text of each patch. A character shows in the patch that completes it. */
function patchTexts(text: Text, patchLengths: number[]): string[] {
  const bytes = toBytes(text);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let at = 0;
  const texts = patchLengths.slice(1).map((length) => {
    at += length;
    const piece = decoder.decode(bytes.subarray(at - length, at), { stream: true });
    return printable(piece).replaceAll('\n', '\\n').replaceAll('\t', '\\t').replaceAll(' ', '·') || '…';
  });
  return ['<bos>', ...texts];
}

/** One line per patch, for pipes and files. */
export function patchTable(text: Text, { patchLengths, patchEntropies, routes }: TextScore): string {
  return table([
    ['patch', 'bytes', 'entropy', ...routes.map((_, layer) => `layer ${layer}`)],
    ...patchTexts(text, patchLengths).map((piece, j) => [
      piece,
      String(patchLengths[j]),
      patchEntropies[j].toFixed(2),
      ...routes.map((layer) => layer[j].join(',')),
    ]),
  ]);
}

/** Patches side by side, shaded from blue (lowest entropy in the text) to red, above each layer's experts. */
export function patchStrip(text: Text, score: TextScore, columns: number, coloured: boolean): string {
  const { patchLengths, patchEntropies, routes } = score;
  const c = picocolors.createColors(coloured);
  const shades = [c.bgBlueBright, c.bgCyan, c.bgGreen, c.bgYellow, c.bgRedBright];
  const inks = [c.red, c.green, c.yellow, c.blueBright, c.magenta, c.cyan, c.redBright, c.greenBright];
  const low = patchEntropies.reduce((a, b) => Math.min(a, b));
  const span = patchEntropies.reduce((a, b) => Math.max(a, b)) - low + 1e-6;
  const cells = patchTexts(text, patchLengths).map((piece, j) => [
    shades[Math.floor(((patchEntropies[j] - low) / span) * shades.length)](c.black(piece)),
    patchEntropies[j].toFixed(1),
    ...routes.map((layer) => layer[j].map((expert) => inks[expert % inks.length](expert)).join(',')),
  ]);

  const labels = ['patch', 'entropy', ...routes.map((_, layer) => `layer ${layer}`)].map((label) =>
    c.dim(label.padEnd(9)),
  );
  const bands = [[...labels]];
  for (const cell of cells) {
    const width = Math.max(...cell.map((line) => stringWidth(line))) + 1;
    if (cell !== cells[0] && stringWidth(bands[bands.length - 1][0]) + width > columns) bands.push([...labels]);
    cell.forEach((line, row) => {
      bands[bands.length - 1][row] += line + ' '.repeat(width - stringWidth(line));
    });
  }
  return bands.map((band) => band.map((line) => line.trimEnd()).join('\n')).join('\n\n');
}
