// Arithmetic on whole tensors, and on gradients with dead rows.
#include "arrays.h"
#include "kernels.h"
#include "pieces.h"
#include "threads.h"

namespace emoe {
namespace {

constexpr double CYCLES_PER_FLOAT = 0.4;

template <class Operation>
void applyToAll(const float* a, bool aIsArray, const float* b, bool bIsArray, Index count, float* y, Operation op) {
  parallelRanges(count, CYCLES_PER_FLOAT, [=](Range range) {
    const Vec aNumber = splat(aIsArray ? 0 : *a), bNumber = splat(bIsArray ? 0 : *b);
    eachVector(range.size(), VECTOR_BODY(j, at) {
      const Index i = range.begin + j;
      at.store(y + i, op(aIsArray ? at.load(a + i) : aNumber, bIsArray ? at.load(b + i) : bNumber));
    });
  }, 16);
}

template <class Body>
void eachRun(Index rows, Index width, Body body) {
  const Pieces pieces{rows, width};
  parallelFor(pieces.size(), rows * width * CYCLES_PER_FLOAT, [&](Index piece) { pieces.visit(piece, body); });
}

}  // namespace

void elementwise(Arithmetic op, const float* a, bool aIsArray, const float* b, bool bIsArray, Index count, float* y) {
  const auto apply = [&](auto operation) { applyToAll(a, aIsArray, b, bIsArray, count, y, operation); };
  switch (op) {
    case Arithmetic::add: return apply([](Vec u, Vec v) { return u + v; });
    case Arithmetic::subtract: return apply([](Vec u, Vec v) { return u - v; });
    case Arithmetic::multiply: return apply([](Vec u, Vec v) { return u * v; });
    case Arithmetic::divide: return apply([](Vec u, Vec v) { return u / v; });
  }
}

void fill(float value, Index count, float* y) {
  parallelRanges(count, CYCLES_PER_FLOAT / 2, [=](Range range) { setAll(y + range.begin, value, range.size()); }, 16);
}

void copyFloats(const float* x, Index count, float* y) {
  parallelRanges(count, CYCLES_PER_FLOAT, [=](Range range) {
    copy(x + range.begin, y + range.begin, range.size());
  }, 16);
}

float sumAll(const float* x, Index count) {
  const Pieces pieces{1, count};
  std::vector<double> sums(pieces.size());
  parallelFor(pieces.size(), count * CYCLES_PER_FLOAT, [&](Index piece) {
    pieces.visit(piece, [&](Index, Index offset, Index size) {
      // Short float sums, added up as doubles.
      double total = 0;
      for (Index start = offset; start < offset + size; start += 16 * LANES) {
        Vec sum{};
        eachVector(lesser(16 * LANES, offset + size - start), VECTOR_BODY(i, at) { sum += at.load(x + start + i); });
        total += sumLanes(sum);
      }
      sums[piece] = total;
    });
  });
  double total = 0;
  for (double sum : sums) total += sum;
  return total;
}

void addSparse(Rows a, const uint8_t* aLive, const float* b, const uint8_t* bLive, float* y, uint8_t* live) {
  for (Index row = 0; row < a.count; row++) live[row] = aLive[row] | bLive[row];
  eachRun(a.count, a.width, [=](Index row, Index offset, Index count) {
    if (!live[row]) return;
    const bool hasA = aLive[row], hasB = bLive[row];
    // Adding the zeros, rather than copying, gives the sign that a dense sum would give to -0.
    eachVector(count, VECTOR_BODY(i, at) {
      const Vec u = hasA ? at.load(a.data + offset + i) : Vec{}, v = hasB ? at.load(b + offset + i) : Vec{};
      at.store(y + offset + i, u + v);
    });
  });
}

void scaleSparse(Rows x, const uint8_t* live, float factor, float* y) {
  eachRun(x.count, x.width, [=](Index row, Index offset, Index count) {
    if (live[row]) setScaled(x.data + offset, factor, y + offset, count);
  });
}

void zeroDeadRows(Index rows, Index width, const uint8_t* live, float* x) {
  eachRun(rows, width, [=](Index row, Index offset, Index count) {
    if (!live[row]) setAll(x + offset, 0, count);
  });
}

}  // namespace emoe
