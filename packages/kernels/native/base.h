// Integer helpers shared by every file.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#define ALWAYS_INLINE inline __attribute__((always_inline))
// Loops over arrays of vectors must unroll fully, or the arrays end up on the stack.
#define UNROLL _Pragma("GCC unroll 16")

namespace emoe {

/** 64 bits even where addresses have 32, so that products of sizes are checked before they could overflow. */
#if defined(__wasm__)
using Index = int64_t;
#else
using Index = std::ptrdiff_t;
#endif

constexpr Index ceilDiv(Index a, Index b) { return (a + b - 1) / b; }
constexpr Index roundUp(Index a, Index unit) { return ceilDiv(a, unit) * unit; }
constexpr Index lesser(Index a, Index b) { return a < b ? a : b; }
constexpr Index greater(Index a, Index b) { return a > b ? a : b; }

struct Range {
  Index begin, end;
  Index size() const { return end - begin; }
};

/** One of `parts` nearly equal shares of [0, total), cut at multiples of `unit`. */
inline Range share(Index total, Index parts, Index part, Index unit = 1) {
  if (parts == 1) return {0, total};
  const Index units = ceilDiv(total, unit);
  return {lesser(total, units * part / parts * unit), lesser(total, units * (part + 1) / parts * unit)};
}

}  // namespace emoe
