// Matrix products. An element of the result depends only on its row of A, its column of B and the depth,
// never on how rows and columns are divided among tiles and threads.
#pragma once
#include "base.h"
#include "weights.h"

namespace emoe {

/** Element (i, j) is at `data[i * row + j * column]`. One of the strides is 1. */
struct Matrix {
  const float* data;
  Index row, column = 1;

  Matrix from(Index i, Index j) const { return {data + i * row + j * column, row, column}; }
  Matrix transposed() const { return {data, column, row}; }
};

/** The B of a product: stored rows, which are its columns if it is `transposed`. Only then may they be narrow. */
struct Factor {
  Weights stored;
  bool transposed;

  Factor(Weights stored, bool transposed) : stored(stored), transposed(transposed) {}
  Factor(Matrix b) : Factor({b.data, b.column == 1 ? b.row : b.column}, b.column != 1) {}
  Factor from(Index k, Index j) const { return {transposed ? stored.from(j, k) : stored.from(k, j), transposed}; }
};

enum class Method {
  /** Packs float32 operands for register tiles. */
  tiled,
  /** The same with operands rounded to bfloat16. */
  bfloat16,
  /** Dot products, which read a transposed B once, as it lies. A's rows must be contiguous. */
  streaming,
};

/** With this many rows or fewer, packing weights costs more than it saves. */
constexpr Index STREAMING_ROWS = 16;

/** For x·Wᵀ. Methods round differently, so choose one per op, from all its rows. */
constexpr Method methodFor(Index rows, bool bfloat16, bool rowwise = false) {
  return bfloat16 ? Method::bfloat16 : rowwise || rows <= STREAMING_ROWS ? Method::streaming : Method::tiled;
}
/** For any other product. */
constexpr Method tiledIn(bool bfloat16) { return bfloat16 ? Method::bfloat16 : Method::tiled; }

/** C [m, n] = A [m, k] · B [k, n] + addendScale · addend. */
struct Product {
  Index m, n, k;
  Matrix a;
  Factor b;
  float* c;
  Index cRow;
  Method method = Method::tiled;
  const float* addend = nullptr;
  Index addendRow = 0;
  float addendScale = 1;

  Product plus(const float* values, Index row, float scale = 1) const {
    return {m, n, k, a, b, c, cRow, method, values, row, scale};
  }
  /** Adds to what C holds. */
  Product accumulating(bool yes = true) const { return yes ? plus(c, cRow) : *this; }
  Product part(Range rows, Range columns) const {
    return {rows.size(), columns.size(), k, a.from(rows.begin, 0), b.from(0, columns.begin),
            c + rows.begin * cRow + columns.begin, cRow, method,
            addend ? addend + rows.begin * addendRow + columns.begin : nullptr, addendRow, addendScale};
  }
};

/** Computes a product on this thread, and meanwhile starts to fetch the B of the one that comes next. */
void multiply(const Product& product, const Product* next = nullptr);

/** The same for a result that is known to be symmetric. It computes one triangle and mirrors it. */
void multiplySymmetric(const Product& product);

/**
 * The same without packing, for operands in cache. B's rows are contiguous and readable up to a whole vector.
 * With `Method::bfloat16`, both operands must come from the two functions below.
 */
void multiplyInCache(const Product& product);

/** Values that share a word in an operand that has been rounded: 2, or 1 where bfloat16 is emulated. */
Index bfloat16sPerWord();
/** Rounds [count, depth] to [count, words], or [depth, count] to [words, count]. Rows keep their stride. `to` may be `from`. */
void roundAlong(const float* from, Index stride, Index count, Index depth, float* to);
void roundAcross(const float* from, Index stride, Index count, Index depth, float* to);

/** `Method::streaming`. */
void multiplyStreaming(const Product& product);

/** Transposes [rows, columns]. Each row of the result is padded with zeros to whole vectors. */
void transposePadded(const float* from, Index fromRow, Index rows, Index columns, float* to, Index toRow);

/** How many times faster this processor multiplies in bfloat16, by a short measurement; 0 if it has to emulate that. */
double bfloat16Speedup();

}  // namespace emoe
