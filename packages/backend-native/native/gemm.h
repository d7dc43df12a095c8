// Matrix products. An element of the result depends only on its row of A, its column of B and the depth,
// never on how rows and columns are divided among tiles and threads.
#pragma once
#include "base.h"

namespace emoe {

/** Element (i, j) is at `data[i * row + j * column]`. One of the strides is 1. */
struct Matrix {
  const float* data;
  Index row, column = 1;

  Matrix from(Index i, Index j) const { return {data + i * row + j * column, row, column}; }
  Matrix transposed() const { return {data, column, row}; }
};

/** With this many rows or fewer, weights are read once, as they lie, instead of being packed. */
constexpr Index STREAMING_ROWS = 4;

/** C [m, n] = A [m, k] · B [k, n] + addendScale · addend. */
struct Product {
  Index m, n, k;
  Matrix a, b;
  float* c;
  Index cRow;
  /** Use dot products; A's rows and B's columns must be contiguous. It rounds differently, so set it per op. */
  bool streaming = false;
  const float* addend = nullptr;
  Index addendRow = 0;
  float addendScale = 1;

  Product plus(const float* values, Index row, float scale = 1) const {
    return {m, n, k, a, b, c, cRow, streaming, values, row, scale};
  }
  /** Adds to what C holds. */
  Product accumulating(bool yes = true) const { return yes ? plus(c, cRow) : *this; }
  Product part(Range rows, Range columns) const {
    return {rows.size(), columns.size(), k, a.from(rows.begin, 0), b.from(0, columns.begin),
            c + rows.begin * cRow + columns.begin, cRow, streaming,
            addend ? addend + rows.begin * addendRow + columns.begin : nullptr, addendRow, addendScale};
  }
};

/** Computes a product on this thread, and meanwhile starts to fetch the B of the one that comes next. */
void multiply(const Product& product, const Product* next = nullptr);

/** The same without packing, for operands in cache. B's rows are contiguous and readable up to a whole vector. */
void multiplyInCache(const Product& product);

/** Transposes [rows, columns]. Each row of the result is padded with zeros to whole vectors. */
void transposePadded(const float* from, Index fromRow, Index rows, Index columns, float* to, Index toRow);

}  // namespace emoe
