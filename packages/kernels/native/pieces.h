// A cut of a [rows, width] array into tasks that depends only on its shape.
#pragma once
#include "base.h"

namespace emoe {

/** A piece is several whole rows, or a part of one long row. */
struct Pieces {
  static constexpr Index FLOATS = 16384;
  const Index rows, width;
  const Index perRow = greater(1, ceilDiv(width, FLOATS)), rowsEach = greater(1, FLOATS / greater(1, width));

  Index size() const { return ceilDiv(rows, rowsEach) * perRow; }

  /** Calls `body(row, offset, count)` for each run of floats in the piece. */
  template <class Body>
  ALWAYS_INLINE void visit(Index piece, Body body) const {
    const Index first = piece / perRow * rowsEach, last = lesser(rows, first + rowsEach);
    const Range columns = share(width, perRow, piece % perRow, 16);
    for (Index row = first; row < last; row++) body(row, row * width + columns.begin, columns.size());
  }
};

}  // namespace emoe
