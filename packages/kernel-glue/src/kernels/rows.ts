import type { Kernels } from '@entropy-moe/tensor/lean';
import { addon } from '../backend.js';
import { floats, MAX_PARTS, toTensor } from '../operands.js';

export const rowKernels: Kernels = {
  joinRows(parts) {
    const width = parts[0].shape[1] as number;
    let count = 0;
    for (const part of parts) {
      if (part.dtype !== 'float32' || part.rank !== 2 || part.shape[1] !== width) return undefined;
      count += part.shape[0];
    }
    return parts.length > MAX_PARTS ? undefined : toTensor(addon.concat(...parts.map(floats)), [count, width]);
  },
  rowsOf(x, start, end) {
    const [count, width] = x.shape as [number, number];
    if (!(start >= 0 && start < end && end <= count)) return undefined;
    return toTensor(addon.slice(floats(x), start * width, (end - start) * width), [end - start, width]);
  },
};
