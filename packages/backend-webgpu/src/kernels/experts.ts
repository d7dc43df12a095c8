// A slot is one of a row's K choices: slot s belongs to row floor(s / K). Activations stay in slot order.
import { type Kernel, type OpAttrs, type Tensor, tf } from '@entropy-moe/tensor';
import { empty, perGroup, perThread, REDUCTIONS, widthOf } from '../device/shader.js';
import { gated, gatedBack } from './activations.js';
import { project, projectBack, type Routing } from './linear.js';

/** A stable counting sort with one workgroup per expert and no atomics, so that sums keep one order. */
const groupSlots = perGroup({
  name: 'groupSlots',
  reads: { chosen: 'i32' },
  writes: { plan: 'i32' },
  params: { slots: 'i32' },
  helpers: 'var<workgroup> counts: array<vec2i, LANES>;',
  body: `
    let length = (p.slots + LANES - 1) / LANES;
    let end = min(p.slots, (lane + 1) * length);
    var lowerAndOwn = vec2i();
    for (var slot = lane * length; slot < end; slot++) {
      lowerAndOwn += vec2i(i32(chosen[slot] < i), i32(chosen[slot] == i));
    }
    counts[lane] = lowerAndOwn;
    workgroupBarrier();
    var at = 0;
    for (var other = 0; other < LANES; other++) { at += counts[other].x + select(0, counts[other].y, other < lane); }
    if (lane == 0) {
      plan[i] = at;
      if (i == 0) { plan[p.count] = p.slots; }
    }
    for (var slot = lane * length; slot < end; slot++) {
      if (chosen[slot] == i) {
        plan[p.count + 1 + at] = slot;
        at++;
      }
    }`,
});

const mixSlots = perThread({
  name: 'mixSlots',
  reads: { bySlot: 'f32', weights: 'f32', residual: 'f32' },
  writes: { y: 'f32' },
  params: { width: 'i32', k: 'i32', weighted: 'i32', hasResidual: 'i32' },
  body: `
    let first = i / p.width * p.k;
    var sum = 0.0;
    for (var slot = first; slot < first + p.k; slot++) {
      var value = bySlot[slot * p.width + i % p.width];
      if (p.weighted != 0) { value *= weights[slot]; }
      sum += value;
    }
    if (p.hasResidual != 0) { sum += residual[i]; }
    y[i] = sum;`,
});

const mixGradient = perGroup({
  name: 'mixSlotsGradient',
  reads: { dy: 'f32', bySlot: 'f32', weights: 'f32' },
  writes: { dBySlot: 'f32', dWeights: 'f32' },
  params: { width: 'i32', k: 'i32' },
  helpers: REDUCTIONS,
  body: `
    var sum = 0.0;
    for (var d = lane; d < p.width; d += LANES) {
      let gradient = dy[i / p.k * p.width + d];
      sum += gradient * bySlot[i * p.width + d];
      dBySlot[i * p.width + d] = gradient * weights[i];
    }
    sum = groupSum(lane, sum);
    if (lane == 0) { dWeights[i] = sum; }`,
});

function mix(bySlot: Tensor, k: number, weights?: Tensor, residual?: Tensor): Tensor {
  const width = widthOf(bySlot);
  const y = empty([bySlot.shape[0] / k, width]);
  mixSlots(y.size, {
    bySlot,
    weights,
    residual,
    y,
    width,
    k,
    weighted: weights ? 1 : 0,
    hasResidual: residual ? 1 : 0,
  });
  return y;
}

export const experts: Kernel<OpAttrs['experts']> = {
  forward([x, weights, chosen, gate, up, down, residual], _attrs, save) {
    const k = widthOf(chosen);
    const groups = { experts: gate.shape[0], plan: empty([gate.shape[0] + 1 + chosen.size], 'int32') };
    groupSlots(groups.experts, { chosen, plan: groups.plan, slots: chosen.size });
    const gateUp = project(x, [gate, up], { ...groups, share: k });
    const bySlot = project(gated(gateUp), [down], { ...groups, share: 1 });
    save?.(x, weights, gate, up, down, groups.plan, gateUp, bySlot);
    return mix(bySlot, k, weights, residual);
  },
  backward(dy, [x, weights, gate, up, down, plan, gateUp, bySlot], _attrs, shapes, wanted) {
    const k = widthOf(weights);
    const groups = { experts: gate.shape[0], plan };
    const [dBySlot, dWeights] = [empty(bySlot.shape), empty(weights.shape)];
    mixGradient(weights.size, { dy, bySlot, weights, dBySlot, dWeights, width: widthOf(dy), k });
    const frozen = wanted?.slice(3, 6).every((flag) => !flag) ?? false;
    const by = (share: number): { routing: Routing; frozen: boolean } => ({ routing: { ...groups, share }, frozen });
    const [dHidden, dDown] = projectBack(dBySlot, gated(gateUp), [down], by(1));
    const [dx, dGate, dUp] = projectBack(gatedBack(dHidden, gateUp), x, [gate, up], by(k));
    const gradients = [mix(dx, k), dWeights, null, dGate, dUp, dDown];
    return shapes.length > gradients.length ? [...gradients, tf.clone(dy)] : gradients;
  },
};
