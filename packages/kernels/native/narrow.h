// Vectors of numbers narrower than float32: widening stored weights, and rounding to bfloat16.
#pragma once
#include <type_traits>

#include "simd.h"
#include "weights.h"

#if defined(EMOE_AVX512)
#include <cpuid.h>
#endif

namespace emoe {

using Bfloat16 = uint16_t;

ALWAYS_INLINE Vec widen(const float* p) { return load(p); }
#if defined(EMOE_AVX512)
ALWAYS_INLINE Vec widen(const Bfloat16* p) {
  return (Vec)((Bits)_mm512_maskz_cvtepu16_epi32(0xffff, _mm256_loadu_si256((const __m256i*)p)) << 16);
}
ALWAYS_INLINE Vec widen(const int8_t* p) {
  return __builtin_convertvector((Ints)_mm512_maskz_cvtepi8_epi32(0xffff, _mm_loadu_si128((const __m128i*)p)), Vec);
}
#elif defined(EMOE_AVX2)
ALWAYS_INLINE Vec widen(const Bfloat16* p) {
  return (Vec)((Bits)_mm256_cvtepu16_epi32(_mm_loadu_si128((const __m128i*)p)) << 16);
}
ALWAYS_INLINE Vec widen(const int8_t* p) {
  return _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i*)p)));
}
#elif defined(__wasm_simd128__)
ALWAYS_INLINE Vec widen(const Bfloat16* p) { return (Vec)((Bits)wasm_u32x4_load16x4(p) << 16); }
ALWAYS_INLINE Vec widen(const int8_t* p) {
  const v128_t halves = wasm_i16x8_extend_low_i8x16(wasm_v128_load32_zero(p));
  return (Vec)wasm_f32x4_convert_i32x4(wasm_i32x4_extend_low_i16x8(halves));
}
#else
ALWAYS_INLINE Vec widen(const Bfloat16* p) { return (Vec)(Bits{p[0], p[1], p[2], p[3]} << 16); }
ALWAYS_INLINE Vec widen(const int8_t* p) { return __builtin_convertvector((Ints{p[0], p[1], p[2], p[3]}), Vec); }
#endif

template <class Stored>
ALWAYS_INLINE Vec widen(const Stored* p, Whole) { return widen(p); }
ALWAYS_INLINE Vec widen(const float* p, Part part) { return part.load(p); }
template <class Stored>
ALWAYS_INLINE Vec widen(const Stored* p, Part part) {
  Stored padded[LANES] = {};
  std::memcpy(padded, p, part.count * sizeof(Stored));
  return widen(padded);
}

/** Reads weights whose type is known at compile time. */
template <class Stored>
struct WeightRows {
  static constexpr bool SCALED = std::is_same_v<Stored, int8_t>;
  const Stored* data;
  Index width;
  const float* scales;

  const Stored* operator[](Index row) const { return data + row * width; }

  template <class Access>
  ALWAYS_INLINE Vec at(Index row, Index column, Access access) const {
    const Vec values = widen((*this)[row] + column, access);
    if constexpr (SCALED) return values * scales[row];
    return values;
  }
};

/** Calls `body` with the `WeightRows` of the right type. */
template <class Body>
ALWAYS_INLINE void withRows(const Weights& w, Body body) {
  if (w.dtype == Dtype::float32) body(WeightRows<float>{w.floats(), w.width, nullptr});
  else if (w.dtype == Dtype::int8) body(WeightRows<int8_t>{static_cast<const int8_t*>(w.data), w.width, w.scales});
  else body(WeightRows<Bfloat16>{static_cast<const Bfloat16*>(w.data), w.width, nullptr});
}

/** The nearest bfloat16, ties to even, as a float. */
ALWAYS_INLINE Vec roundToBfloat16(Vec x) {
  const Bits bits = (Bits)x;
  return x != x ? x : (Vec)((bits + 0x7fff + (bits >> 16 & 1)) & 0xffff0000);
}

// A pair is two bfloat16 values in the place of one float. The instructions are written as assembly, so that one build
// serves processors with and without them.
#if defined(EMOE_AVX512)
#define EMOE_PAIRS

inline bool hasPairs() {
  static const bool found = [] {
    unsigned a, b, c, d;
    return __get_cpuid_count(7, 1, &a, &b, &c, &d) && (a >> 5 & 1);
  }();
  return found;
}

/** The values of `first`, then those of `second`, with neighbours paired. */
ALWAYS_INLINE Vec pairNeighbours(Vec first, Vec second) {
  Vec pairs;
  asm("vcvtne2ps2bf16 %1, %2, %0" : "=v"(pairs) : "v"(first), "v"(second));
  return pairs;
}

/** Pairs each lane of `first` with the same lane of `second`. */
ALWAYS_INLINE Vec pairLanes(Vec first, Vec second) {
  const Ints order = laneNumbers() | (laneNumbers() + LANES) << 16;
  return (Vec)_mm512_permutexvar_epi16((__m512i)order, (__m512i)pairNeighbours(first, second));
}

/** Adds both products of each lane's pairs to the float32 sum. */
ALWAYS_INLINE Vec dotPairs(Vec a, Vec b, Vec sum) {
  asm("vdpbf16ps %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
  return sum;
}
#else
inline bool hasPairs() { return false; }
#endif

}  // namespace emoe
