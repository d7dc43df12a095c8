// Products with int8 weights on integer instructions (AVX-512 VNNI), as exact as those in float32: an activation becomes
// a number of 24 bits, which is multiplied one byte, or digit, at a time. A single digit would be faster still, but then a
// model's logits would depend on the backend, and on whether a text is scored or generated.
// The instruction is written as assembly, so that one build serves processors with and without it.
#pragma once
#include "simd.h"

#if defined(EMOE_AVX512)
#include <cpuid.h>
#define EMOE_DIGITS

namespace emoe {

inline bool hasDigits() {
  static const bool found = [] {
    unsigned a, b, c, d;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (c >> 11 & 1);
  }();
  return found;
}

namespace digits {

constexpr int PLACES = 3;
/** Values in a vector of bytes. */
constexpr Index BLOCK = 64;
/** Over so many values, sums of 32 bits are exact. So their order does not matter, and `Row` and `Band` agree to the bit. */
constexpr Index DEPTH = 512;
/** What the largest value becomes. Three digits reach a little further. */
constexpr float TOP = 127 << 16;

/** Adds to each lane the four products of its bytes. The instruction wants one factor unsigned, so weights are `raised`. */
ALWAYS_INLINE Bits addProducts(Bits sums, Bits raised, Bits digits) {
  asm("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(raised), "v"(digits));
  return sums;
}
/** Adds 128 to each byte. */
ALWAYS_INLINE Bits raise(Bits weights) {
  // The compiler would otherwise do this before a broadcast, which then could not come straight from memory.
  Bits signs = 0x80808080 + Bits{};
  asm("" : "+v"(signs));
  return weights ^ signs;
}

/** A dot product from its sums over the two upper digits and over the lowest. Overflows on the way cancel out. */
template <class Floats, class Words, class Each>
ALWAYS_INLINE Floats valueOf(Words upper, Words lowest, Each upperOffset, Each lowestOffset) {
  using Signed = decltype(Floats{} < 0);
  const auto exact = [](Words sum) { return __builtin_convertvector((Signed)sum, Floats); };
  return exact(upper - upperOffset) + exact(lowest - lowestOffset) * (1.f / 256);
}

/** Up to `DEPTH` activations. */
struct Row {
  Bits blocks[DEPTH / BLOCK][PLACES];
  /** What raising the weights adds to the sums. */
  uint32_t upperOffset, lowestOffset;
  /** What 1 in the middle digit stands for. NaN if a value is not finite. */
  float unit;

  void set(const float* x, Index count) {
    Vec peak = splat(1e-30f), broken{};
    eachVector(count, VECTOR_BODY(i, at) {
      const Vec values = at.load(x + i);
      peak = max(peak, max(values, -values));
      broken += values * 0;
    });
    const float largest = maxLanes(peak), factor = TOP / largest;
    unit = largest * (256 / TOP) + sumLanes(broken);
    Bits offsets[PLACES] = {};
    for (Index start = 0; start < count; start += BLOCK) {
      __m512i quarters[4];
      UNROLL for (int q = 0; q < 4; q++) {
        const Index at = lesser(count, start + q * LANES);
        const Vec values = at + LANES <= count ? load(x + at) : Part{int(count - at)}.load(x + at);
        // Digits run from -128 to 127. Each 128 bits then hold four lowest digits, four middle and four highest ones.
        const Bits digits = ((Bits)_mm512_maskz_cvtps_epi32(0xffff, values * factor) + 0x808080) ^ 0x808080;
        quarters[q] = _mm512_shuffle_epi8((__m512i)digits, _mm512_set4_epi32(0, 0x0e0a0602, 0x0d090501, 0x0c080400));
      }
      UNROLL for (int place = 0; place < PLACES; place++) {
        const __m512i picks = (__m512i)((laneNumbers() & 7) * 4 + place);
        const auto half = [&](int q) { return (Bits)_mm512_permutex2var_epi32(quarters[q], picks, quarters[q + 1]); };
        const Bits digits = blocks[start / BLOCK][place] = laneNumbers() < 8 ? half(0) : half(2);
        offsets[place] = addProducts(offsets[place], raise(Bits{}), digits);
      }
    }
    upperOffset = foldTo<1>(offsets[2] * 256 + offsets[1])[0];
    lowestOffset = foldTo<1>(offsets[0])[0];
  }

  /** Its dot products with four rows of weights, each of so many blocks. Of the last, only the bytes in `tail` are there. */
  ALWAYS_INLINE Four dot(const int8_t* const (&rows)[4], Index blockCount, __mmask64 tail) const {
    typedef uint32_t FourWords __attribute__((vector_size(16)));
    Bits sums[4][PLACES] = {};
    const auto add = INLINE_BODY(Index block, __mmask64 mask) {
      UNROLL for (int j = 0; j < 4; j++) {
        const Bits weights = raise((Bits)_mm512_maskz_loadu_epi8(mask, rows[j] + block * BLOCK));
        UNROLL for (int place = 0; place < PLACES; place++) {
          sums[j][place] = addProducts(sums[j][place], weights, blocks[block][place]);
        }
      }
    };
    _Pragma("GCC unroll 3") for (Index block = 0; block + 1 < blockCount; block++) add(block, ~0ull);
    add(blockCount - 1, tail);
    Bits upper[4], lowest[4];
    UNROLL for (int j = 0; j < 4; j++) {
      upper[j] = sums[j][2] * 256 + sums[j][1];
      lowest[j] = sums[j][0];
    }
    return valueOf<Four>(sumFour<FourWords>(upper), sumFour<FourWords>(lowest), upperOffset, lowestOffset) * unit;
  }
};

/** Up to 16 rows, one in each lane. That spares the sums across lanes, which take as long as a short row's products. */
struct Band {
  static constexpr int COLUMNS = 4;
  Bits words[DEPTH / 4][PLACES];
  Bits upperOffsets, lowestOffsets;
  Vec units;

  void set(const Row* rows, Index rowCount, Index count) {
    const auto rowAt = [&](int lane) -> const Row& { return rows[lesser(lane, rowCount - 1)]; };
    for (Index block = 0; block * BLOCK < count; block++) {
      for (int place = 0; place < PLACES; place++) {
        Vec square[LANES];
        UNROLL for (int lane = 0; lane < LANES; lane++) square[lane] = (Vec)rowAt(lane).blocks[block][place];
        transposeSquare(square);
        UNROLL for (int i = 0; i < LANES; i++) words[block * LANES + i][place] = (Bits)square[i];
      }
    }
    for (int lane = 0; lane < LANES; lane++) {
      upperOffsets[lane] = rowAt(lane).upperOffset;
      lowestOffsets[lane] = rowAt(lane).lowestOffset;
      units[lane] = rowAt(lane).unit;
    }
  }

  /** Its dot products with four rows of weights, `stride` apart. `count` is a multiple of 4. */
  ALWAYS_INLINE void dot(const int8_t* rows, Index stride, Index count, Vec* results) const {
    Bits sums[COLUMNS][PLACES] = {};
    for (Index word = 0; word < count / 4; word++, rows += 4) {
      __builtin_prefetch(rows + (LANES + size_t(word) % COLUMNS) * stride);
      UNROLL for (int j = 0; j < COLUMNS; j++) {
        uint32_t four;
        std::memcpy(&four, rows + j * stride, sizeof four);
        const Bits weights = raise(four + Bits{});
        UNROLL for (int place = 0; place < PLACES; place++) {
          sums[j][place] = addProducts(sums[j][place], weights, words[word][place]);
        }
      }
    }
    UNROLL for (int j = 0; j < COLUMNS; j++) {
      results[j] = valueOf<Vec>(sums[j][2] * 256 + sums[j][1], sums[j][0], upperOffsets, lowestOffsets) * units;
    }
  }
};

}  // namespace digits
}  // namespace emoe
#endif
