// Copies the operands of a product into the layout and the number format that register tiles read.
// A format turns STEP values along the depth into one word of 32 bits.
#pragma once
#include "gemm.h"
#include "narrow.h"

namespace emoe {

/** One value per word. */
template <bool Rounded>
struct Singles {
  static constexpr Index STEP = 1;
  static constexpr bool UNCHANGED = !Rounded;
  static ALWAYS_INLINE Vec convert(Vec x) { return Rounded ? roundToBfloat16(x) : x; }
  static ALWAYS_INLINE Vec accumulate(Vec a, Vec b, Vec sum) { return fma(a, b, sum); }

  /** Consecutive words of a stored row that runs along the depth, of which `left` values remain. */
  template <class Rows>
  static ALWAYS_INLINE Vec along(const Rows& rows, Index row, Index k, Index left) {
    return convert(left >= LANES ? rows.at(row, k, Whole{}) : rows.at(row, k, Part{int(left)}));
  }

  /** One word each of neighbouring elements, where stored rows run across the depth. */
  template <class Access>
  static ALWAYS_INLINE Vec across(const float* p, Index, Index, Access at) { return convert(at.load(p)); }
};
using Float32 = Singles<false>;
/** bfloat16 on a processor without instructions for it. */
using Rounded = Singles<true>;

#if defined(EMOE_PAIRS)
struct Pairs {
  static constexpr Index STEP = 2;
  static constexpr bool UNCHANGED = false;
  static ALWAYS_INLINE Vec accumulate(Vec a, Vec b, Vec sum) { return dotPairs(a, b, sum); }

  template <class Rows>
  static ALWAYS_INLINE Vec along(const Rows& rows, Index row, Index k, Index left) {
    const Vec second = left > LANES ? Float32::along(rows, row, k + LANES, left - LANES) : Vec{};
    return pairNeighbours(Float32::along(rows, row, k, left), second);
  }

  template <class Access>
  static ALWAYS_INLINE Vec across(const float* p, Index stride, Index left, Access at) {
    return pairLanes(at.load(p), left > 1 ? at.load(p + stride) : Vec{});
  }
};
#endif

/** [count, depth] → [count, words] */
template <class Format>
void packAlong(const float* from, Index fromRow, Index count, Index depth, float* to, Index toRow) {
  constexpr Index SPAN = Format::STEP * LANES;
  const WeightRows<float> rows{from, fromRow, nullptr};
  for (Index i = 0; i < count; i++, to += toRow) {
    Index k = 0;
    for (; k + SPAN <= depth; k += SPAN) store(to + k / Format::STEP, Format::along(rows, i, k, SPAN));
    if (k < depth) store(to + k / Format::STEP, Format::along(rows, i, k, depth - k));
  }
}

/** [depth, count] → [words, count], padded with zeros to whole vectors. */
template <class Format>
void packAcross(const float* from, Index fromRow, Index count, Index depth, float* to, Index toRow) {
  for (Index k = 0; k < depth; k += Format::STEP, from += Format::STEP * fromRow, to += toRow) {
    eachVector(count, VECTOR_BODY(j, at) { store(to + j, Format::across(from + j, fromRow, depth - k, at)); });
  }
}

/** [count, depth] → [words, count], padded with zeros to whole vectors. */
template <class Format, class Rows>
void packTransposed(const Rows rows, Index count, Index depth, float* to, Index toRow) {
  constexpr Index SPAN = Format::STEP * LANES;
  for (Index i = 0; i < count; i += LANES) {
    for (Index k = 0; k < depth; k += SPAN) {
      float* target = to + k / Format::STEP * toRow + i;
      if (i + LANES <= count && k + SPAN <= depth) {
        Vec square[LANES];
        UNROLL for (int r = 0; r < LANES; r++) square[r] = Format::along(rows, i + r, k, SPAN);
        transposeSquare(square);
        UNROLL for (int r = 0; r < LANES; r++, target += toRow) store(target, square[r]);
      } else {
        Vec square[LANES];
        for (int r = 0; r < LANES; r++) square[r] = i + r < count ? Format::along(rows, i + r, k, depth - k) : Vec{};
        transposeSquare(square);
        const Index words = lesser(LANES, ceilDiv(depth - k, Format::STEP));
        for (int r = 0; r < words; r++) store(target + r * toRow, square[r]);
      }
    }
  }
}

}  // namespace emoe
