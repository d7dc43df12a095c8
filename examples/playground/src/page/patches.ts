import { BOS, BYTE_OFFSET } from '@entropy-moe/core';
import type { Analysis } from '../messages.js';

/** A patch covers the positions from `start` up to `end`. Position 0 is BOS, and position t is byte t - 1. */
export interface Patch {
  start: number;
  end: number;
  text: string;
  entropy: number;
  /** For each layer, best first. */
  experts: number[][];
}

/** Makes control characters visible, and keeps them from steering the text around them. */
function visible(character: string): string {
  if (character.endsWith('\n')) return '↵';
  if (character < ' ') return String.fromCharCode(0x2400 + character.charCodeAt(0));
  return /^\p{C}/u.test(character) ? '�' : character;
}

/** A character of several bytes stands at its first, and the others get a dot. A joined emoji is one character. */
function byteLabels(bytes: number[]): string[] {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(bytes));
  const labels = [...new Intl.Segmenter().segment(text)].flatMap(({ segment }) => [
    visible(segment),
    ...'·'.repeat(new TextEncoder().encode(segment).length - 1),
  ]);
  // A model's answer need not be valid UTF-8, and what stands in for a bad byte is longer than it.
  return labels.length === bytes.length
    ? labels
    : bytes.map((byte) => (byte < 0x80 ? visible(String.fromCharCode(byte)) : '�'));
}

/** One label per position. */
export function positionLabels({ ids, names }: Analysis): string[] {
  if (names) return names.map(visible);
  let [labels, bytes]: [string[], number[]] = [[], []];
  for (const id of ids) {
    if (id >= BYTE_OFFSET) bytes.push(id - BYTE_OFFSET);
    else [labels, bytes] = [[...labels, ...byteLabels(bytes), id === BOS ? '▸' : '▪'], []];
  }
  return [...labels, ...byteLabels(bytes)];
}

export function listPatches(analysis: Analysis): Patch[] {
  const { patchLengths, patchEntropies, routes } = analysis;
  const labels = positionLabels(analysis);
  let end = 0;
  return patchLengths.map((length, patch) => {
    end += length;
    return {
      start: end - length,
      end,
      text: labels.slice(end - length, end).join(''),
      entropy: patchEntropies[patch],
      experts: routes.map((layer) => layer[patch]),
    };
  });
}
