// A SwiGLU block or a layer of experts on a few rows. Handing work to another core can take as long as one of its
// products, so a task takes a slice of the hidden units through all three, and the slices' outputs are added afterwards.
// A thread gets the same slice of every expert, so that each weight lives in one core's cache.
#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "products.h"
#include "threads.h"

namespace emoe {
namespace {

constexpr Index SLICE = 192, MOST_SLICES = 4;

/** Adds one slice of one expert to `sums` [rows, width], for some of the choices of that expert. */
void addSlice(const FeedForward& op, Index expert, Range units, const Index* choices, Index count, float* sums) {
  const Index width = op.width, size = units.size();
  const Scratch scratch(count * (2 * SLICE + width));
  float *gate = scratch.data, *up = gate + count * SLICE, *rows = up + count * SLICE;
  for (Index i = 0; i < count; i++) copy(op.x + choices[i] / op.k * width, rows + i * width, width);
  for (const auto& [stack, to] : {std::pair{&op.gate, gate}, {&op.up, up}}) {
    const Weights weights = stack->from(expert * op.hidden + units.begin);
    multiplyStreaming({count, size, width, {rows, width}, {weights, true}, to, SLICE});
  }
  for (Index i = 0; i < count; i++) applyGate(gate + i * SLICE, up + i * SLICE, gate + i * SLICE, size);
  multiplyStreaming({count, width, size, {gate, SLICE}, {op.down.from(expert * width, units.begin), true}, rows, width});
  for (Index i = 0; i < count; i++) {
    addScaled(rows + i * width, op.chosen ? op.mixture[choices[i]] : 1, sums + choices[i] / op.k * width, width);
  }
}

void addSlices(const FeedForward& op, Range rows, Range units, float* sums) {
  setAll(sums + rows.begin * op.width, 0, rows.size() * op.width);
  for (Index expert = 0; expert < op.experts; expert++) {
    Index choices[STREAMING_ROWS], count = 0;
    for (Index i = rows.begin * op.k; i < rows.end * op.k; i++) {
      if (!op.chosen || op.chosen[i] == expert) choices[count++] = i;
      if (count == STREAMING_ROWS) addSlice(op, expert, units, choices, std::exchange(count, 0), sums);
    }
    if (count > 0) addSlice(op, expert, units, choices, count, sums);
  }
}

}  // namespace

bool suitsFewRows(const FeedForward& op) {
  return methodFor(op.rows, op.bfloat16, op.rowwise) == Method::streaming && op.hidden <= MOST_SLICES * SLICE;
}

void feedForwardFewRows(const FeedForward& op, const float* residual, float* y) {
  const Index slices = ceilDiv(op.hidden, SLICE), size = op.rows * op.width, stride = roundUp(size, 16);
  const Block sums(slices * stride);
  const double cycles = 3 * op.k * streamingCycles(op.rows, op.hidden, op.width, op.gate.dtype);
  const Index threads = threadsFor(cycles);
  const Index bands = slices % threads == 0 ? 1 : lesser(threads, ceilDiv(op.rows, 4));
  parallelFor(slices * bands, cycles, [op, slices, bands, stride, all = sums.data](Index task) {
    const Index slice = task % slices;
    addSlices(op, share(op.rows, bands, task / slices), share(op.hidden, slices, slice, 16), all + slice * stride);
  });
  startFrom(residual, 0, y, size);
  for (Index slice = 0; slice < slices; slice++) addScaled(sums.data + slice * stride, 1, y, size);
}

}  // namespace emoe
