// Products of a few rows, as decoding has them. Their time goes into fetching the weights, which are read once and in
// order. A row's result does not depend on the rows beside it.
#include "gemm.h"
#include "narrow.h"

namespace emoe {
namespace {

constexpr int DOT_COLUMNS = 4, DOT_ROWS = REGISTERS / 8;
/** How far ahead of its use a weight is asked for. */
constexpr Index AHEAD_BYTES = 4096;

/** Dot products of `Rows` rows of A with four consecutive columns of B, or fewer at the edge. */
template <int Rows, class Columns>
ALWAYS_INLINE void dotTile(const Product& p, const Columns& b, Index row, Index column) {
  const Part part{int(lesser(DOT_COLUMNS, p.n - column))};
  const float* x = p.a.data + row * p.a.row;
  decltype(b[0]) columns[DOT_COLUMNS];
  Vec sums[Rows][DOT_COLUMNS];
  UNROLL for (int j = 0; j < DOT_COLUMNS; j++) {
    columns[j] = b[column + lesser(j, part.count - 1)];
    UNROLL for (int i = 0; i < Rows; i++) sums[i][j] = Vec{};
  }
  constexpr Index STEP_BYTES = DOT_COLUMNS * LANES * sizeof(*b.data);
  const char* later = reinterpret_cast<const char*>(b[column + DOT_COLUMNS]) + AHEAD_BYTES;
  eachVector(p.k, VECTOR_BODY(k, at) {
    UNROLL for (Index line = 0; line < STEP_BYTES; line += 64) __builtin_prefetch(later + line);
    later += STEP_BYTES;
    Vec xs[Rows];
    UNROLL for (int i = 0; i < Rows; i++) xs[i] = at.load(x + i * p.a.row + k);
    UNROLL for (int j = 0; j < DOT_COLUMNS; j++) {
      const Vec weights = widen(columns[j] + k, at);
      UNROLL for (int i = 0; i < Rows; i++) sums[i][j] = fma(xs[i], weights, sums[i][j]);
    }
  });
  UNROLL for (int i = 0; i < Rows; i++) {
    Vec y = sumLanes(sums[i][0], sums[i][1], sums[i][2], sums[i][3]);
    if constexpr (Columns::SCALED) y *= part.load(b.scales + column);
    if (p.addend) y = fma(part.load(p.addend + (row + i) * p.addendRow + column), splat(p.addendScale), y);
    float* c = p.c + (row + i) * p.cRow + column;
    if (part.count == DOT_COLUMNS) std::memcpy(c, &y, DOT_COLUMNS * sizeof(float));
    else part.store(c, y);
  }
}

template <int Rows, class Columns>
ALWAYS_INLINE void dotRows(const Product& p, const Columns& b, Index row, Index column) {
  for (; row + Rows <= p.m; row += Rows) dotTile<Rows>(p, b, row, column);
  if constexpr (Rows > 1) {
    if (row < p.m) dotRows<Rows - 1>(p, b, row, column);
  }
}

}  // namespace

void multiplyStreaming(const Product& product) {
  withRows(product.b.stored, [p = product](auto b) {
    if (p.m == 1) {
      for (Index j = 0; j < p.n; j += DOT_COLUMNS) dotTile<1>(p, b, 0, j);
    } else {
      for (Index j = 0; j < p.n; j += DOT_COLUMNS) dotRows<DOT_ROWS>(p, b, 0, j);
    }
  });
}

}  // namespace emoe
