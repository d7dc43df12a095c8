import { type Kernel, type Kernels, type Tensor, tf } from '@entropy-moe/tensor';
import { rmsNorm, swiglu } from './activations.js';
import { adamW } from './adamw.js';
import * as attentions from './attention.js';
import { embeddingSum } from './embedding.js';
import { experts } from './experts.js';
import { linear } from './linear.js';
import * as losses from './losses.js';
import { muon } from './muon.js';
import * as patches from './patches.js';
import * as routing from './routing.js';

/** Frees a kernel's temporaries, also when it throws. */
function tidied({ forward, backward }: Kernel<never>): Kernel<never> {
  return {
    forward: (...args) => tf.tidy(() => forward(...args)),
    backward: backward && ((...args) => tf.tidy(() => backward(...args) as Tensor[])),
  };
}

// `feedForward` needs no kernel: its definition is two of `linear` and one `swiglu`.
const ops = { linear, rmsNorm, swiglu, experts, embeddingSum, ...attentions, ...patches, ...routing, ...losses };

export const kernels: Kernels = {
  ...Object.fromEntries(Object.entries(ops satisfies Kernels).map(([name, kernel]) => [name, tidied(kernel)])),
  adamW,
  muon,
  slowReads: true,
};
