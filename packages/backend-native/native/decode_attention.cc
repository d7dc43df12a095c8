// Attention of one query over a key/value cache as it lies. Its time goes into reading the cache, so each task takes a
// run of whole rows, for all heads, and the runs' softmaxes are joined afterwards.
#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "threads.h"

namespace emoe {
namespace {

constexpr Index RUN_KEYS = 64;

struct Decoding : Heads {
  const float *q, *cache;
  const Index half = kvHeads * size, group = heads / kvHeads;
  /** A run's result: the unnormalised output, then each head's largest score and sum of weights. */
  const Index partSize = roundUp(queryWidth() + 2 * heads, 16);

  /** scores [heads, RUN_KEYS] */
  void score(const float* first, Index count, float* scores) const {
    for (Index key = 0; key < count; key += 4) {
      const float* keys[4];
      UNROLL for (int j = 0; j < 4; j++) keys[j] = first + lesser(count - 1, key + j) * 2 * half;
      const float* later = first + (key + 4) * 2 * half;
      for (Index i = 0; i < 8 * half; i += 16) __builtin_prefetch(later + i);
      for (Index kvHead = 0, head = 0; kvHead < kvHeads; kvHead++) {
        for (const Index last = head + group; head < last; head++) {
          Vec sums[4] = {};
          eachVector(size, VECTOR_BODY(i, at) {
            const Vec query = at.load(q + head * size + i);
            UNROLL for (int j = 0; j < 4; j++) sums[j] = fma(query, at.load(keys[j] + kvHead * size + i), sums[j]);
          });
          const Vec four = sumLanes(sums[0], sums[1], sums[2], sums[3]);
          std::memcpy(scores + head * RUN_KEYS + key, &four, 4 * sizeof(float));
        }
      }
    }
  }

  /** y [size] = Σ weights[key] · values[key] */
  void mix(const float* weights, const float* values, Index count, float* y) const {
    const Index stride = 2 * half;
    eachVector(size, VECTOR_BODY(i, at) {
      Vec sums[4] = {};
      const auto add = [&](Index key, Vec sum) { return fma(splat(weights[key]), at.load(values + key * stride + i), sum); };
      Index key = 0;
      for (; key + 4 <= count; key += 4) {
        UNROLL for (int j = 0; j < 4; j++) sums[j] = add(key + j, sums[j]);
      }
      for (; key < count; key++) sums[0] = add(key, sums[0]);
      at.store(y + i, (sums[0] + sums[1]) + (sums[2] + sums[3]));
    });
  }

  void run(Range keys, float* part) const {
    const Scratch scores(heads * RUN_KEYS);
    const float* first = cache + keys.begin * 2 * half;
    score(first, keys.size(), scores.data);
    for (Index head = 0; head < heads; head++) {
      float* weights = scores.data + head * RUN_KEYS;
      const float peak = largest(weights, keys.size());
      part[queryWidth() + head] = peak;
      part[queryWidth() + heads + head] = exponentiate(weights, peak, weights, keys.size());
      mix(weights, first + half + head / group * size, keys.size(), part + head * size);
    }
  }

  void join(const float* parts, Index count, float* y) const {
    const Scratch shares(count);
    for (Index head = 0; head < heads; head++) {
      for (Index i = 0; i < count; i++) shares.data[i] = parts[i * partSize + queryWidth() + head];
      exponentiate(shares.data, largest(shares.data, count), shares.data, count);
      float total = 0;
      for (Index i = 0; i < count; i++) total += shares.data[i] * parts[i * partSize + queryWidth() + heads + head];
      setAll(y + head * size, 0, size);
      for (Index i = 0; i < count; i++) {
        addScaled(parts + i * partSize + head * size, shares.data[i] / total, y + head * size, size);
      }
    }
  }
};

}  // namespace

void attendOneQuery(const Heads& op, const float* q, const float* cache, Index keys, float* y) {
  const Decoding pass{op, q, cache};
  const Index runs = keys > RUN_KEYS / 2 ? roundUp(ceilDiv(keys, RUN_KEYS), 2) : 1;
  const Block parts(runs * pass.partSize);
  parallelFor(runs, double(keys) * op.cacheWidth(), [&](Index i) {
    pass.run(share(keys, runs, i), parts.data + i * pass.partSize);
  });
  pass.join(parts.data, runs, y);
}

}  // namespace emoe
