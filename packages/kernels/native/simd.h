// One vector type for every instruction set. The build defines EMOE_AVX512, EMOE_AVX2, EMOE_NEON or none of them.
// Contraction is off, so a multiply and an add are fused exactly where the source says `fma`.
#pragma once
#include <cmath>
#include <utility>

#include "base.h"

#if defined(EMOE_AVX512) || defined(EMOE_AVX2)
#include <immintrin.h>
#elif defined(EMOE_NEON)
#include <arm_neon.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

namespace emoe {

#if defined(EMOE_AVX512)
constexpr int LANES = 16, REGISTERS = 32;
#elif defined(EMOE_AVX2)
constexpr int LANES = 8, REGISTERS = 16;
#elif defined(EMOE_NEON)
constexpr int LANES = 4, REGISTERS = 32;
#else
constexpr int LANES = 4, REGISTERS = 16;
#endif

#if defined(__wasm__)
constexpr bool IN_WASM = true;
#else
constexpr bool IN_WASM = false;
#endif

typedef float Vec __attribute__((vector_size(LANES * 4)));
typedef int32_t Ints __attribute__((vector_size(LANES * 4)));
typedef uint32_t Bits __attribute__((vector_size(LANES * 4)));
typedef float UnalignedVec __attribute__((vector_size(LANES * 4), aligned(4), may_alias));

ALWAYS_INLINE Vec splat(float x) { return x - Vec{}; }
ALWAYS_INLINE Vec load(const float* p) { return *reinterpret_cast<const UnalignedVec*>(p); }
ALWAYS_INLINE void store(float* p, Vec v) { *reinterpret_cast<UnalignedVec*>(p) = v; }

template <int... Lane>
ALWAYS_INLINE Ints laneNumbers(std::integer_sequence<int, Lane...>) { return Ints{Lane...}; }
ALWAYS_INLINE Ints laneNumbers() { return laneNumbers(std::make_integer_sequence<int, LANES>()); }

// `max` and `min` return their second argument when either is NaN.
#if defined(EMOE_AVX512)
ALWAYS_INLINE Vec fma(Vec a, Vec b, Vec c) { return _mm512_fmadd_ps(a, b, c); }
ALWAYS_INLINE Vec sqrt(Vec a) { return _mm512_maskz_sqrt_ps(0xffff, a); }
ALWAYS_INLINE Vec max(Vec a, Vec b) { return _mm512_maskz_max_ps(0xffff, a, b); }
ALWAYS_INLINE Vec min(Vec a, Vec b) { return _mm512_maskz_min_ps(0xffff, a, b); }
#elif defined(EMOE_AVX2)
ALWAYS_INLINE Vec fma(Vec a, Vec b, Vec c) { return _mm256_fmadd_ps(a, b, c); }
ALWAYS_INLINE Vec sqrt(Vec a) { return _mm256_sqrt_ps(a); }
ALWAYS_INLINE Vec max(Vec a, Vec b) { return _mm256_max_ps(a, b); }
ALWAYS_INLINE Vec min(Vec a, Vec b) { return _mm256_min_ps(a, b); }
#elif defined(__wasm_simd128__)
#if defined(__wasm_relaxed_simd__)
ALWAYS_INLINE Vec fma(Vec a, Vec b, Vec c) { return __builtin_wasm_relaxed_madd_f32x4(a, b, c); }
#else
ALWAYS_INLINE Vec fma(Vec a, Vec b, Vec c) { return a * b + c; }
#endif
ALWAYS_INLINE Vec sqrt(Vec a) { return (Vec)wasm_f32x4_sqrt((v128_t)a); }
ALWAYS_INLINE Vec max(Vec a, Vec b) { return (Vec)wasm_f32x4_pmax((v128_t)b, (v128_t)a); }
ALWAYS_INLINE Vec min(Vec a, Vec b) { return (Vec)wasm_f32x4_pmin((v128_t)b, (v128_t)a); }
#else
#if defined(EMOE_NEON)
ALWAYS_INLINE Vec fma(Vec a, Vec b, Vec c) { return vfmaq_f32(c, a, b); }
ALWAYS_INLINE Vec sqrt(Vec a) { return vsqrtq_f32(a); }
#else
ALWAYS_INLINE Vec fma(Vec a, Vec b, Vec c) { return a * b + c; }
ALWAYS_INLINE Vec sqrt(Vec a) { return Vec{std::sqrt(a[0]), std::sqrt(a[1]), std::sqrt(a[2]), std::sqrt(a[3])}; }
#endif
ALWAYS_INLINE Vec max(Vec a, Vec b) { return a > b ? a : b; }
ALWAYS_INLINE Vec min(Vec a, Vec b) { return a < b ? a : b; }
#endif

/** Access to all lanes of a vector in memory. */
struct Whole {
  ALWAYS_INLINE Vec load(const float* p) const { return emoe::load(p); }
  ALWAYS_INLINE void store(float* p, Vec v) const { emoe::store(p, v); }
  ALWAYS_INLINE Vec orElse(Vec v, float) const { return v; }
};

/** Access to the first `count` lanes only. The others load as zero. */
struct Part {
  int count;
  ALWAYS_INLINE Vec orElse(Vec v, float other) const { return laneNumbers() < count ? v : splat(other); }
// AddressSanitizer does not see masked loads and stores, so it gets the plain loops.
#if defined(EMOE_AVX512) && !defined(EMOE_SANITIZE)
  ALWAYS_INLINE Vec load(const float* p) const { return _mm512_maskz_loadu_ps((1u << count) - 1, p); }
  ALWAYS_INLINE void store(float* p, Vec v) const { _mm512_mask_storeu_ps(p, (1u << count) - 1, v); }
#elif defined(EMOE_AVX2) && !defined(EMOE_SANITIZE)
  ALWAYS_INLINE Vec load(const float* p) const { return _mm256_maskload_ps(p, (__m256i)(laneNumbers() < count)); }
  ALWAYS_INLINE void store(float* p, Vec v) const { _mm256_maskstore_ps(p, (__m256i)(laneNumbers() < count), v); }
#else
  __attribute__((noinline)) Vec load(const float* p) const {
    Vec v{};
    for (int i = 0; i < count; i++) v[i] = p[i];
    return v;
  }
  __attribute__((noinline)) void store(float* p, Vec v) const {
    for (int i = 0; i < count; i++) p[i] = v[i];
  }
#endif
};

/** Calls `body(offset, access)` for each vector of an array of `count` floats; the last may be a `Part`. */
template <class Body>
ALWAYS_INLINE void eachVector(Index count, Body body) {
  Index i = 0;
  for (; i + LANES <= count; i += LANES) body(i, Whole{});
  if (i < count) body(i, Part{int(count - i)});
}
#define INLINE_BODY(...) [&](__VA_ARGS__) __attribute__((always_inline))
#define VECTOR_BODY(i, at) INLINE_BODY(Index i, auto at)

/** Lane j of the result is lane `Pick::from(j)` of a and b laid end to end. */
template <class Pick, class V, int... Lane>
ALWAYS_INLINE V shuffle(V a, V b, std::integer_sequence<int, Lane...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Pick::from(Lane)...);
#else
  return __builtin_shuffle(a, b, Ints{Pick::from(Lane)...});
#endif
}
template <class Pick, class V>
ALWAYS_INLINE V shuffle(V a, V b) { return shuffle<Pick>(a, b, std::make_integer_sequence<int, LANES>()); }

/** The even runs of `Run` lanes, from a and b in turn. */
template <int Run>
struct Evens { static constexpr int from(int j) { return j & Run ? LANES + j - Run : j; } };
template <int Run>
struct Odds { static constexpr int from(int j) { return j & Run ? LANES + j : j + Run; } };
/** Of every four lanes, the two from `First` on, from a and b in turn. */
template <int First>
struct Zipped { static constexpr int from(int j) { return (j & 1) * LANES + (j & ~3) + First + (j >> 1 & 1); } };
/** Neighbouring runs change places. */
template <int Run>
struct Swapped { static constexpr int from(int j) { return j ^ Run; } };

/** Transposes a square of vectors in registers. */
template <int Run = 1>
ALWAYS_INLINE void transposeSquare(Vec (&rows)[LANES]) {
  UNROLL for (int i = 0; i < LANES; i++) {
    if (i & Run) continue;
    const Vec a = rows[i], b = rows[i | Run];
    rows[i] = shuffle<Evens<Run>>(a, b);
    rows[i | Run] = shuffle<Odds<Run>>(a, b);
  }
  if constexpr (2 * Run < LANES) transposeSquare<2 * Run>(rows);
}

/** Adds up the lanes whose numbers are equal modulo `Run`. */
template <int Run, class V>
ALWAYS_INLINE V foldTo(V v) {
  if constexpr (Run < LANES) return foldTo<2 * Run>(v + shuffle<Swapped<Run>>(v, v));
  return v;
}
ALWAYS_INLINE float sumLanes(Vec v) { return foldTo<1>(v)[0]; }

typedef float Four __attribute__((vector_size(16)));
typedef float UnalignedFour __attribute__((vector_size(16), aligned(4), may_alias));

/** The sum of each of four vectors. */
template <class Result = Four, class V>
ALWAYS_INLINE Result sumFour(const V (&v)[4]) {
  const V ab = shuffle<Zipped<0>>(v[0], v[1]) + shuffle<Zipped<2>>(v[0], v[1]);
  const V cd = shuffle<Zipped<0>>(v[2], v[3]) + shuffle<Zipped<2>>(v[2], v[3]);
  const V sums = foldTo<4>(shuffle<Evens<2>>(ab, cd) + shuffle<Odds<2>>(ab, cd));
  Result first;
  std::memcpy(&first, &sums, sizeof first);
  return first;
}

template <int Run = 1>
ALWAYS_INLINE float maxLanes(Vec v) {
  if constexpr (Run < LANES) return maxLanes<2 * Run>(max(v, shuffle<Swapped<Run>>(v, v)));
  return v[0];
}

/** eˣ = 2ⁿ·eʳ with |r| ≤ ln(2)/2 and a Taylor polynomial. Exactly 0 from -88 down, capped at e⁸⁸; NaN stays NaN. */
ALWAYS_INLINE Vec exp(Vec x) {
  x = min(splat(88.f), max(splat(-88.f), x));
  // Adding 1.5·2²³ rounds to an integer and leaves it, with the exponent's bias, in the low bits.
  constexpr float SHIFT = 12582912.f + 127.f;
  const Vec shifted = fma(x, splat(1.44269504f), splat(SHIFT)), n = shifted - SHIFT;
  const Vec r = fma(n, splat(2.12194440e-4f), fma(n, splat(-0.693359375f), x));
  Vec p = fma(splat(1.f / 5040), r, splat(1.f / 720));
  p = fma(p, r, splat(1.f / 120));
  p = fma(p, r, splat(1.f / 24));
  p = fma(p, r, splat(1.f / 6));
  p = fma(p, r, splat(0.5f));
  p = fma(p, r, splat(1.f));
  p = fma(p, r, splat(1.f));
  return p * (Vec)((Bits)shifted << 23);
}

ALWAYS_INLINE Vec sigmoid(Vec x) { return 1.f / (1.f + exp(-x)); }

}  // namespace emoe
