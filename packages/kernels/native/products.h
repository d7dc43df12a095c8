// Spreads matrix products over the threads.
#pragma once
#include "gemm.h"

namespace emoe {

/** A rough cost, in which few rows still pay for reading all of B. */
double productCycles(Index m, Index n, Index k);

/** The same for `Method::streaming`, with the weights in the last cache. */
double streamingCycles(Index m, Index n, Index k, Dtype dtype);

/** How many tasks a job of this cost is cut into: enough to even out, few enough to pack each panel rarely. */
Index tasksFor(double cycles);

/** A cut of an [m, n] result into about `pieces` tiles. */
struct Grid {
  Index m, n, rowParts = 1, columnParts = 1;

  Grid(Index m, Index n, double pieces, Index maxRows = PTRDIFF_MAX);
  Index size() const { return rowParts * columnParts; }
  Range rows(Index tile) const { return share(m, rowParts, tile / columnParts, 6); }
  Range columns(Index tile) const { return share(n, columnParts, tile % columnParts, 16); }
};

/** `total` [size] += each of `count` arrays, `stride` apart, in order. */
struct PartialSums {
  float* total;
  const float* partials;
  Index size, count, stride;
};
void addPartials(const std::vector<PartialSums>& sums);

/**
 * Computes all products in one job. The first `chained` of them share one C, and run in order on each tile of it.
 * The others are independent.
 */
void multiplyAll(const std::vector<Product>& products, Index chained = 1);

}  // namespace emoe
