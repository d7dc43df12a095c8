// Weights as they lie in memory: float32, or narrower. Kernels widen them in registers.
#pragma once
#include "base.h"

namespace emoe {

/** In the order of `DTYPES` in kernel-glue/src/kernels/weights.ts. */
enum class Dtype { float32, bfloat16, int8 };

constexpr Index bytesPer(Dtype dtype) { return 4 >> int(dtype); }

/** Rows of `width` values. An int8 value stands for itself times its row's scale. */
struct Weights {
  const void* data;
  Index width;
  Dtype dtype = Dtype::float32;
  const float* scales = nullptr;

  Weights from(Index row, Index column = 0) const {
    const char* start = static_cast<const char*>(data) + (row * width + column) * bytesPer(dtype);
    return {start, width, dtype, scales ? scales + row : nullptr};
  }
  /** Only for float32. */
  const float* floats() const { return static_cast<const float*>(data); }
};

}  // namespace emoe
