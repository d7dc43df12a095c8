// Single-threaded loops over short arrays.
#pragma once
#include "simd.h"

namespace emoe {

ALWAYS_INLINE void copy(const float* x, float* y, Index count) {
  eachVector(count, VECTOR_BODY(i, at) { at.store(y + i, at.load(x + i)); });
}

ALWAYS_INLINE void setAll(float* y, float value, Index count) {
  eachVector(count, VECTOR_BODY(i, at) { at.store(y + i, splat(value)); });
}

/** y = factor·x */
ALWAYS_INLINE void setScaled(const float* x, float factor, float* y, Index count) {
  eachVector(count, VECTOR_BODY(i, at) { at.store(y + i, at.load(x + i) * factor); });
}

/** y += factor·x */
ALWAYS_INLINE void addScaled(const float* x, float factor, float* y, Index count) {
  eachVector(count, VECTOR_BODY(i, at) { at.store(y + i, fma(at.load(x + i), splat(factor), at.load(y + i))); });
}

/** y = base, or zeros without one. */
ALWAYS_INLINE void startFrom(const float* base, Index offset, float* y, Index count) {
  if (base) copy(base + offset, y, count);
  else setAll(y, 0, count);
}

ALWAYS_INLINE float dot(const float* a, const float* b, Index count) {
  Vec sum{};
  eachVector(count, VECTOR_BODY(i, at) { sum = fma(at.load(a + i), at.load(b + i), sum); });
  return sumLanes(sum);
}

ALWAYS_INLINE float largest(const float* x, Index count) {
  Vec peak = splat(-INFINITY);
  eachVector(count, VECTOR_BODY(i, at) { peak = max(peak, at.orElse(at.load(x + i), -INFINITY)); });
  return maxLanes(peak);
}

/** y = exp(x - shift), which may be in place. Returns the sum. */
ALWAYS_INLINE float exponentiate(const float* x, float shift, float* y, Index count) {
  Vec sum{};
  eachVector(count, VECTOR_BODY(i, at) {
    const Vec e = at.orElse(exp(at.load(x + i) - shift), 0);
    at.store(y + i, e);
    sum += e;
  });
  return sumLanes(sum);
}

/** y = softmax(x), which may be in place. */
inline void softmax(const float* x, float* y, Index count) {
  setScaled(y, 1 / exponentiate(x, largest(x, count), y, count), y, count);
}

/** silu(gate)·up, with its derivatives. */
struct Gated {
  Vec value, byGate, byUp;
  ALWAYS_INLINE Gated(Vec gate, Vec up) {
    const Vec s = sigmoid(gate);
    byUp = gate * s;
    value = byUp * up;
    byGate = fma(byUp, 1.f - s, s) * up;
  }
};

ALWAYS_INLINE void applyGate(const float* gate, const float* up, float* y, Index count) {
  eachVector(count, VECTOR_BODY(i, at) { at.store(y + i, Gated(at.load(gate + i), at.load(up + i)).value); });
}

}  // namespace emoe
