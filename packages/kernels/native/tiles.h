// The innermost loop of a product. A register tile holds rows of C as vectors; A is broadcast a word at a time.
#pragma once
#include "packing.h"

namespace emoe {

constexpr int PANEL_VECTORS = REGISTERS / 8;
constexpr Index PANEL_COLUMNS = PANEL_VECTORS * LANES;
constexpr Index LINE_FLOATS = 16;

#if defined(__wasm__)
// An engine keeps registers for itself, a product needs one before it is added, and there is no prefetch instruction.
constexpr int tileRows(int) { return 4; }
constexpr bool PREFETCHES = false;
#else
constexpr int tileRows(int vectors) { return vectors * 2 <= PANEL_VECTORS ? 8 : 6; }
constexpr bool PREFETCHES = true;
#endif

/** Memory that tiles fetch a little at a time while they compute, so that packing it later does not wait. */
class Lookahead {
 public:
  /** Spreads `runs` runs of `length` values over about `calls` calls of `fetchSome`. */
  void aimAt(const Weights& stored, Index runs, Index length, Index calls) {
    const Index size = bytesPer(stored.dtype);
    run = static_cast<const char*>(stored.data);
    runBytes = length * size;
    stride = stored.width * size;
    offset = 0;
    left = runs * ceilDiv(runBytes, PIECE);
    pace = lesser(MAX_PACE, ceilDiv(left, greater(1, calls)));
  }

  ALWAYS_INLINE void fetchSome() {
    for (const Index stop = greater(0, left - pace); left > stop; left--) {
      UNROLL for (Index i = 0; i < PIECE; i += 64) __builtin_prefetch(run + offset + i, 0, 2);
      if ((offset += PIECE) < runBytes) continue;
      offset = 0;
      run += stride;
    }
  }

 private:
  static constexpr Index PIECE = PANEL_COLUMNS * 4, MAX_PACE = 6;
  const char* run = nullptr;
  Index runBytes = 0, stride = 0, offset = 0, left = 0, pace = 0;
};

/** A product of at most PANEL_COLUMNS columns, on packed words. */
struct Panel {
  Index m, n, words;
  Matrix a;
  const float* b;
  Index bRow;
  float* c;
  Index cRow;
  const float* addend;
  Index addendRow;
  float addendScale;
  /** One for each operand, or null. */
  Lookahead* ahead;
};

/** `Full` says that the panel is as wide as can be, and that B's rows lie end to end. */
template <class Format, int Rows, int Vectors, bool Full = false>
void multiplyTile(const Panel& p, Index row) {
  const Index aRow = p.a.row, aStep = p.a.column, bStep = Full ? PANEL_COLUMNS : p.bRow, cRow = p.cRow;
  const float *a = p.a.data + row * aRow, *b = p.b;
  float* c = p.c + row * cRow;
  Lookahead* const ahead = PREFETCHES ? p.ahead : nullptr;
  Vec sums[Rows][Vectors];
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] = Vec{};
  }
  if (ahead) {
    for (int i = 0; i < Rows; i++) {
      UNROLL for (int j = 0; j < Vectors * LANES; j += LINE_FLOATS) __builtin_prefetch(c + i * cRow + j, 1);
    }
  }
  for (Index left = p.words; left > 0;) {
    Index steps = left;
    if (ahead) {
      steps = lesser(left, LINE_FLOATS);
      ahead[0].fetchSome();
      ahead[1].fetchSome();
    }
    left -= steps;
    const auto step = INLINE_BODY() {
      Vec bs[Vectors];
      UNROLL for (int j = 0; j < Vectors; j++) bs[j] = load(b + j * LANES);
      UNROLL for (int i = 0; i < Rows; i++) {
        const Vec factor = splat(a[i * aRow]);
        UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] = Format::accumulate(factor, bs[j], sums[i][j]);
      }
      a += aStep;
      b += bStep;
    };
    for (; Full && steps > 2; steps -= 2) {
      step();
      step();
    }
    do step();
    while (--steps);
  }

  constexpr int LAST = Vectors - 1;
  const Part edge{int(p.n - LAST * LANES)};
  const bool whole = Full || edge.count == LANES;
  if (p.addend) {
    const Vec scale = splat(p.addendScale);
    const float* addend = p.addend + row * p.addendRow;
    UNROLL for (int i = 0; i < Rows; i++, addend += p.addendRow) {
      UNROLL for (int j = 0; j < LAST; j++) sums[i][j] = fma(load(addend + j * LANES), scale, sums[i][j]);
      const float* last = addend + LAST * LANES;
      sums[i][LAST] = fma(whole ? load(last) : edge.load(last), scale, sums[i][LAST]);
    }
  }
  UNROLL for (int i = 0; i < Rows; i++, c += cRow) {
    UNROLL for (int j = 0; j < LAST; j++) store(c + j * LANES, sums[i][j]);
    if (whole) store(c + LAST * LANES, sums[i][LAST]);
    else edge.store(c + LAST * LANES, sums[i][LAST]);
  }
}

/** Covers the rows from `row` on with the tallest tiles that fit. */
template <class Format, int Rows, int Vectors>
void multiplyRows(const Panel& p, Index row) {
  // Where vectors are short, the instructions around them count. Natively this gains nothing.
  if constexpr (IN_WASM && Rows == tileRows(Vectors) && Vectors == PANEL_VECTORS) {
    const bool full = p.n == PANEL_COLUMNS && p.bRow == PANEL_COLUMNS;
    for (; full && row + Rows <= p.m; row += Rows) multiplyTile<Format, Rows, Vectors, true>(p, row);
  }
  for (; row + Rows <= p.m; row += Rows) multiplyTile<Format, Rows, Vectors>(p, row);
  if constexpr (Rows > 1) {
    if (row < p.m) multiplyRows<Format, (Rows > 2 ? Rows - 2 : 1), Vectors>(p, row);
  }
}

template <class Format, int Vectors = PANEL_VECTORS>
void multiplyPanel(const Panel& p) {
  if constexpr (std::is_same_v<Format, Rounded>) {
    multiplyPanel<Float32>(p);
  } else {
    if constexpr (Vectors > 1) {
      if (p.n <= (Vectors - 1) * LANES) return multiplyPanel<Format, Vectors - 1>(p);
    }
    multiplyRows<Format, tileRows(Vectors), Vectors>(p, 0);
  }
}

}  // namespace emoe
