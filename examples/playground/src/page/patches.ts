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

const BOS_LABEL = '▸';
const CONTINUATION = '·';

/** Makes control characters visible, and keeps them from steering the text around them. */
function visible(character: string): string {
  if (character === '\n') return '↵';
  if (character < ' ') return String.fromCharCode(0x2400 + character.charCodeAt(0));
  return /\p{C}/u.test(character) ? '�' : character;
}

/** One label per position. A character of several bytes stands at its first, and the others get a dot. */
export function positionLabels(bytes: Uint8Array): string[] {
  const encoder = new TextEncoder();
  const characters = [...new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)];
  return [
    BOS_LABEL,
    ...characters.flatMap((one) => [visible(one), ...CONTINUATION.repeat(encoder.encode(one).length - 1)]),
  ];
}

export function listPatches({ bytes, patchLengths, patchEntropies, routes }: Analysis): Patch[] {
  const labels = positionLabels(bytes);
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
