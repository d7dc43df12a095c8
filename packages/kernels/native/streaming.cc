// Products of a few rows, as decoding has them. Their time goes into fetching the weights, which are read once. A core
// fetches half as much again from four distant places as from one, so the four quarters of B are read side by side.
// A row's result does not depend on the rows beside it.
#include "gemm.h"
#include "narrow.h"

namespace emoe {
namespace {

constexpr int STREAMS = 4, DOT_ROWS = REGISTERS / 8;
/** How far ahead of its use a weight is asked for. */
constexpr Index AHEAD_BYTES = 1024;

template <class Stored>
struct Streams {
  static constexpr Index LINE = 64 / sizeof(Stored);
  const Product p;
  const WeightRows<Stored> b;
  const Index quarter = ceilDiv(p.n, STREAMS);
  const Index ahead = ceilDiv(AHEAD_BYTES, greater(1, p.k * sizeof(Stored))) * b.width;

  /** Dot products of `Rows` rows of A with one column from each quarter of B. The last quarters may have run out. */
  template <int Rows>
  ALWAYS_INLINE void tile(Index row, Index step) const {
    const float* x = p.a.data + row * p.a.row;
    const Stored* columns[STREAMS];
    Vec sums[Rows][STREAMS];
    UNROLL for (int j = 0; j < STREAMS; j++) {
      columns[j] = b[lesser(step + j * quarter, p.n - 1)];
      UNROLL for (int i = 0; i < Rows; i++) sums[i][j] = Vec{};
    }
    const auto add = VECTOR_BODY(k, at) {
      Vec xs[Rows];
      UNROLL for (int i = 0; i < Rows; i++) xs[i] = at.load(x + i * p.a.row + k);
      UNROLL for (int j = 0; j < STREAMS; j++) {
        const Vec weights = widen(columns[j] + k, at);
        UNROLL for (int i = 0; i < Rows; i++) sums[i][j] = fma(xs[i], weights, sums[i][j]);
      }
    };
    for (Index k = 0; k < p.k; k += LINE) {
      UNROLL for (int j = 0; j < STREAMS; j++) __builtin_prefetch(columns[j] + ahead + k);
      if (k + LINE > p.k) {
        eachVector(p.k - k, VECTOR_BODY(i, at) { add(k + i, at); });
        break;
      }
      UNROLL for (Index i = 0; i < LINE; i += LANES) add(k + i, Whole{});
    }
    UNROLL for (int i = 0; i < Rows; i++) {
      const Vec four = sumLanes(sums[i][0], sums[i][1], sums[i][2], sums[i][3]);
      UNROLL for (int j = 0; j < STREAMS; j++) {
        const Index column = step + j * quarter;
        if (column >= p.n) break;
        float y = b.SCALED ? four[j] * b.scales[column] : four[j];
        if (p.addend) y += p.addend[(row + i) * p.addendRow + column] * p.addendScale;
        p.c[(row + i) * p.cRow + column] = y;
      }
    }
  }

  template <int Rows>
  ALWAYS_INLINE void tiles(Index row, Index step) const {
    for (; row + Rows <= p.m; row += Rows) tile<Rows>(row, step);
    if constexpr (Rows > 1) {
      if (row < p.m) tiles<Rows - 1>(row, step);
    }
  }
};

template <class Stored>
void streamAll(const Product& p, WeightRows<Stored> b) {
  const Streams<Stored> streams{p, b};
  if (p.m == 1) {
    for (Index step = 0; step < streams.quarter; step++) streams.template tile<1>(0, step);
  } else {
    for (Index step = 0; step < streams.quarter; step++) streams.template tiles<DOT_ROWS>(0, step);
  }
}

}  // namespace

void multiplyStreaming(const Product& p) {
  withRows(p.b.stored, [&](auto b) { streamAll(p, b); });
}

}  // namespace emoe
