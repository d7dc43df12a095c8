// Muon. A task takes one block through momentum, the Newton-Schulz iteration and the update, so it stays in one cache.
#include <atomic>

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

bool isUsed(const MuonSlot& slot, Index index) {
  if (slot.live && !slot.live[index]) return false;
  const float* gradient = slot.gradient + index * slot.rows * slot.columns;
  return !slot.sparse || std::any_of(gradient, gradient + slot.rows * slot.columns, [](float g) { return g != 0; });
}

/** Moves one matrix's momentum, and writes its Nesterov direction to rows `row` apart. Returns their sum of squares. */
double lookAhead(const MuonSlot& slot, Index index, bool used, const MuonSettings& settings, float* x, Index row) {
  const Index columns = slot.columns, start = index * slot.rows * columns;
  const float momentum = settings.momentum, fresh = (1 - settings.momentum) * settings.gradientScale;
  const float *gradient = slot.gradient + start, *value = slot.value + start;
  float* mean = slot.mean + start;
  double squares = 0;
  for (Index r = 0; r < slot.rows; r++) {
    Vec sum{};
    eachVector(columns, VECTOR_BODY(i, at) {
      const Vec g = used ? at.load(gradient + r * columns + i) * fresh : Vec{};
      const Vec m = fma(at.load(mean + r * columns + i), splat(momentum), g), ahead = fma(m, splat(momentum), g);
      __builtin_prefetch(value + r * columns + i, 1, 2);
      if (used) at.store(mean + r * columns + i, m);
      at.store(x + r * row + i, ahead);
      sum = fma(ahead, ahead, sum);
    });
    squares += sumLanes(sum);
  }
  return squares;
}

/** All that happens to a matrix out of its turn. */
void moveMomentum(const MuonSlot& slot, Index index, const MuonSettings& settings) {
  if (!isUsed(slot, index)) return;
  const Index size = slot.rows * slot.columns;
  const float momentum = settings.momentum, fresh = (1 - settings.momentum) * settings.gradientScale;
  const float* gradient = slot.gradient + index * size;
  float* mean = slot.mean + index * size;
  eachVector(size, VECTOR_BODY(i, at) {
    at.store(mean + i, fma(at.load(mean + i), splat(momentum), at.load(gradient + i) * fresh));
  });
}

/** The block that begins with matrix `first`. */
void updateBlock(const MuonSlot& slot, Index first, const MuonSettings& settings) {
  const Index parts = slot.down * slot.across;
  const Index rows = slot.down * slot.rows, columns = slot.across * slot.columns, row = strideFor(columns);
  const auto placeOf = [&](Index part) { return part / slot.across * slot.rows * row + part % slot.across * slot.columns; };
  std::vector<bool> used(parts);
  for (Index part = 0; part < parts; part++) used[part] = isUsed(slot, first + part);
  if (std::find(used.begin(), used.end(), true) == used.end()) return;

  const Scratch x(rows * row), spare(rows * row);
  double squares = 0;
  for (Index part = 0; part < parts; part++) {
    squares += lookAhead(slot, first + part, used[part], settings, x.data + placeOf(part), row);
  }
  const float inverseNorm = 1 / std::sqrt(squares + 1e-30 * (rows * columns));
  for (Index r = 0; r < rows; r++) setScaled(x.data + r * row, inverseNorm, x.data + r * row, columns);

  const float* directions = orthogonalize(x.data, spare.data, rows, columns, tiledIn(settings.bfloat16));
  const float step = -slot.learningRate * std::sqrt(std::max(1.0, double(rows) / columns));
  const float decay = 1 - slot.learningRate * slot.weightDecay;
  for (Index part = 0; part < parts; part++) {
    if (!used[part]) continue;
    const float* direction = directions + placeOf(part);
    float* value = slot.value + (first + part) * slot.rows * slot.columns;
    for (Index r = 0; r < slot.rows; r++, value += slot.columns, direction += row) {
      eachVector(slot.columns, VECTOR_BODY(i, at) {
        at.store(value + i, fma(at.load(value + i), splat(decay), at.load(direction + i) * step));
      });
    }
  }
}

}  // namespace

void muon(const std::vector<MuonSlot>& slots, const MuonSettings& settings) {
  struct Task {
    const MuonSlot* slot;
    Index first;
    bool moves;
    double cycles;
  };
  std::vector<Task> tasks;
  double cycles = 0;
  for (const MuonSlot& slot : slots) {
    const Index rows = slot.down * slot.rows, columns = slot.across * slot.columns, parts = slot.down * slot.across;
    for (Index index = 0; index < slot.count; index++) {
      const bool moves = index / parts % slot.turns == slot.turn;
      if (moves && index % parts > 0) continue;
      const double own = moves ? double(rows) * columns * lesser(rows, columns) * 5 / LANES : slot.rows * slot.columns;
      tasks.push_back({&slot, index, moves, own});
      cycles += own;
    }
  }
  // The tasks differ widely, so the threads take them from one list, the longest first.
  std::sort(tasks.begin(), tasks.end(), [](const Task& a, const Task& b) { return a.cycles > b.cycles; });
  std::atomic<size_t> next{0};
  parallelFor(tasks.size(), cycles, [&](Index) {
    const Task& task = tasks[next++];
    if (task.moves) updateBlock(*task.slot, task.first, settings);
    else moveMomentum(*task.slot, task.first, settings);
  });
}

}  // namespace emoe
