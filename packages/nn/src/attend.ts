// Who sees whom in self-attention. Layers are handed an `Attend`, so the same code runs a whole batch or one more byte.
import { attention, type Tensor } from '@entropy-moe/tensor/lean';
import type { StackConfig } from './config.js';
import { headAttrs } from './rotation.js';

/** Self-attention for one layer of a stack: queries, keys and values side by side [N, …] → [N, D]. */
export type Attend = (qkv: Tensor, layer: number) => Tensor;

/**
 * Attention over rows of the given lengths, packed end to end. It never crosses rows, nor passes a position
 * flagged in `endsDocument` [N]. Positions restart with each row but not with each document.
 */
export function attendPacked(config: StackConfig, rowLengths: number[], endsDocument: Uint8Array): Attend {
  const firstKey = new Int32Array(endsDocument.length);
  const window = config.window ?? firstKey.length;
  let at = 0;
  for (const length of rowLengths) {
    for (let start = at, end = at + length; at < end; at++) {
      firstKey[at] = Math.max(start, at - window + 1);
      if (endsDocument[at]) start = at + 1;
    }
  }
  const attrs = { ...headAttrs(config, rowLengths, 0), firstKey };
  return (qkv) => attention(qkv, attrs);
}
