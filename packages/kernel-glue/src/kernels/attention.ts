import type { CrossAttrs, HeadAttrs, Kernel, Kernels } from '@entropy-moe/tensor/lean';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { Arguments, Cross, Handle, Heads } from '../addon.js';
import { addon } from '../backend.js';
import { floats, optional, rounds, rows, toTensor, toTensors } from '../operands.js';

function headArguments(qkv: Tensor, { heads, kvHeads, rotation }: HeadAttrs): Heads {
  const [count, width, data] = rows(qkv);
  return [count, width, data, heads, kvHeads, rotation];
}

/** The width of `count` heads. */
function widthOf(count: number, qkv: Tensor, { heads, kvHeads }: HeadAttrs): number {
  return ((qkv.shape[1] as number) / (heads + 2 * kvHeads)) * count;
}

function crossAttention<Attrs extends CrossAttrs>(
  name: 'poolAttention' | 'spreadAttention',
  layout: (attrs: Attrs) => Int32Array,
): Kernel<Attrs> {
  const args = ([q, kv]: Tensor[], attrs: Attrs): Cross => [
    ...rows(q),
    ...rows(kv),
    attrs.heads,
    attrs.k,
    layout(attrs),
  ];
  return {
    forward(inputs, attrs, save) {
      const y = toTensor(addon[name](...args(inputs, attrs)), inputs[0].shape);
      save?.(...inputs);
      return y;
    },
    backward: (dy, saved, attrs, shapes) =>
      toTensors(addon[`${name}Backward`](...args(saved, attrs), floats(dy)), shapes),
  };
}

export const attentionKernels: Kernels = {
  attention: {
    forward([qkv], attrs, save) {
      const shape = [qkv.shape[0], widthOf(attrs.heads, qkv, attrs)];
      const result = addon.attention(...headArguments(qkv, attrs), attrs.firstKey, rounds(attrs), save ? 1 : 0);
      if (!save) return toTensor(result as Handle, shape);
      const [y, logSums] = toTensors(result as Handle[], [shape, [attrs.heads, shape[0]]]);
      save(qkv, y, logSums);
      logSums.dispose();
      return y;
    },
    backward(dy, [qkv, y, logSums], attrs) {
      const heads = headArguments(qkv, attrs);
      return [
        toTensor(
          addon.attentionBackward(...heads, attrs.firstKey, rounds(attrs), floats(y), floats(logSums), floats(dy)),
          qkv.shape,
        ),
      ];
    },
  },
  extendCache: {
    forward([qkv, past], attrs) {
      const width = widthOf(2 * attrs.kvHeads, qkv, attrs);
      const pastRows = past?.shape[0] ?? 0;
      const earlier = optional(past, [pastRows, width], 'the cache');
      const keep = attrs.keep ?? Math.max(0, pastRows - attrs.drop);
      const handle = addon.extendCache(...headArguments(qkv, attrs), keep, ...earlier);
      return toTensor(handle, [Math.min(pastRows, keep) + qkv.shape[0], width]);
    },
  },
  cachedAttention: {
    forward([qkv, cache], attrs) {
      const handle = addon.cachedAttention(...headArguments(qkv, attrs), ...rows(cache), attrs.firstKey);
      return toTensor(handle, [qkv.shape[0], widthOf(attrs.heads, qkv, attrs)]);
    },
  },
  attendCaches(qkv, pasts, attrs) {
    const { counts, keeps, firstKey } = attrs;
    const width = widthOf(2 * attrs.kvHeads, qkv, attrs);
    const args: Arguments = [pasts.length, counts, keeps, firstKey];
    const shapes = [[qkv.shape[0], widthOf(attrs.heads, qkv, attrs)]];
    for (const [i, past] of pasts.entries()) {
      args.push(past ? 1 : 0, ...optional(past, [past?.shape[0] ?? 0, width], 'the cache'));
      shapes.push([keeps[i] + counts[i], width]);
    }
    return toTensors([addon.attendCaches(...headArguments(qkv, attrs), ...args)].flat(), shapes);
  },
  stepAttention: {
    forward([qkv, ...caches], attrs) {
      const handle = addon.stepAttention(...headArguments(qkv, attrs), ...caches.map(floats));
      return toTensor(handle, [qkv.shape[0], widthOf(attrs.heads, qkv, attrs)]);
    },
  },
  patchMax: {
    forward([x], { offsets }, save) {
      const patches = offsets.length - 1;
      const y = toTensor(addon.patchMax(...rows(x), patches, offsets), [patches, x.shape[1] as number]);
      save?.(x, y);
      return y;
    },
    backward: (dy, [x, y], { offsets }) => [
      toTensor(addon.patchMaxBackward(...rows(x), y.shape[0], offsets, floats(y), floats(dy)), x.shape),
    ],
  },
  poolAttention: crossAttention('poolAttention', (attrs) => attrs.offsets),
  spreadAttention: crossAttention('spreadAttention', (attrs) => attrs.reads),
};
