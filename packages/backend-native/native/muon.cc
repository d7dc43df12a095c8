// Muon. A task takes one matrix through momentum, the Newton-Schulz iteration and the update, so it stays in one cache.
#include "arrays.h"
#include "gemm.h"
#include "kernels.h"
#include "memory.h"
#include "threads.h"

namespace emoe {
namespace {

constexpr int ITERATIONS = 5;
constexpr float LINEAR = 3.4445f, CUBIC = -4.775f, QUINTIC = 2.0315f;

/** Rows that are an odd number of cache lines apart use every cache set. */
constexpr Index strideFor(Index width) { return roundUp(width, 16) | 16; }

/** Moves the singular values of x [rows, columns], which are at most 1, close to 1. Returns `x` or `spare`. */
float* orthogonalize(float* x, float* spare, Index rows, Index columns, Method method) {
  const Index side = lesser(rows, columns), row = strideFor(columns), sideRow = strideFor(side);
  const Scratch gram(side * sideRow), polynomial(side * sideRow);
  const Matrix g{gram.data, sideRow}, p{polynomial.data, sideRow};
  const bool tall = rows > columns;
  for (int i = 0; i < ITERATIONS; i++, std::swap(x, spare)) {
    // The Gram matrix is taken along the shorter side.
    const Matrix plain{x, row}, wide = tall ? plain.transposed() : plain;
    multiplySymmetric({side, side, greater(rows, columns), wide, wide.transposed(), gram.data, sideRow, method});
    const Product square{side, side, side, g, g, polynomial.data, sideRow, method};
    multiplySymmetric(square.plus(gram.data, sideRow, CUBIC / QUINTIC));
    for (Index r = 0; r < side; r++) setScaled(p.from(r, 0).data, QUINTIC, polynomial.data + r * sideRow, side);
    multiply(Product{rows, columns, side, tall ? plain : p, tall ? p : plain, spare, row, method}.plus(x, row, LINEAR));
  }
  return x;
}

void updateMatrix(const MuonSlot& slot, Index index, const MuonSettings& settings) {
  const Index rows = slot.rows, columns = slot.columns, size = rows * columns, row = strideFor(columns);
  const float* gradient = slot.gradient + index * size;
  if (slot.sparse && std::all_of(gradient, gradient + size, [](float g) { return g == 0; })) return;
  float *value = slot.value + index * size, *mean = slot.mean + index * size;
  const float momentum = settings.momentum, fresh = (1 - settings.momentum) * settings.gradientScale;
  const Scratch x(rows * row), spare(rows * row);
  double squares = 0;
  for (Index r = 0; r < rows; r++) {
    Vec sum{};
    eachVector(columns, VECTOR_BODY(i, at) {
      const Vec g = at.load(gradient + r * columns + i) * fresh;
      const Vec m = fma(at.load(mean + r * columns + i), splat(momentum), g), ahead = fma(m, splat(momentum), g);
      __builtin_prefetch(value + r * columns + i, 1, 2);
      at.store(mean + r * columns + i, m);
      at.store(x.data + r * row + i, ahead);
      sum = fma(ahead, ahead, sum);
    });
    squares += sumLanes(sum);
  }
  const float inverseNorm = 1 / std::sqrt(squares + 1e-30 * size);
  for (Index r = 0; r < rows; r++) setScaled(x.data + r * row, inverseNorm, x.data + r * row, columns);

  const float* direction = orthogonalize(x.data, spare.data, rows, columns, tiledIn(settings.bfloat16));
  const float step = -slot.learningRate * std::sqrt(std::max(1.0, double(rows) / columns));
  const float decay = 1 - slot.learningRate * slot.weightDecay;
  for (Index r = 0; r < rows; r++, value += columns, direction += row) {
    eachVector(columns, VECTOR_BODY(i, at) {
      at.store(value + i, fma(at.load(value + i), splat(decay), at.load(direction + i) * step));
    });
  }
}

}  // namespace

void muon(const std::vector<MuonSlot>& slots, const MuonSettings& settings) {
  std::vector<std::pair<const MuonSlot*, Index>> tasks;
  double cycles = 0;
  for (const MuonSlot& slot : slots) {
    for (Index i = 0; i < slot.count; i++) {
      if (slot.live && !slot.live[i]) continue;
      tasks.push_back({&slot, i});
      cycles += double(slot.rows) * slot.columns * lesser(slot.rows, slot.columns) * 5 / LANES;
    }
  }
  parallelFor(tasks.size(), cycles, [&](Index i) { updateMatrix(*tasks[i].first, tasks[i].second, settings); });
}

}  // namespace emoe
