// Attention of single queries over key/value caches as they lie. Its time goes into reading the cache, so each task takes a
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

  /** scores [heads, RUN_KEYS]. Meanwhile it fetches the values, and the keys that come next. */
  template <int Vectors>
  ALWAYS_INLINE void score(const float* first, Index count, float* scores) const {
    const Index stride = 2 * half, length = Vectors ? Vectors * LANES : size;
    for (Index key = 0; key < count; key += 4) {
      const float* keys[4];
      UNROLL for (int j = 0; j < 4; j++) keys[j] = first + lesser(count - 1, key + j) * stride;
      for (Index column = 0, head = 0; column < half; column += length) {
        for (Index i = 0; i < length; i += 16) {
          UNROLL for (int j = 0; j < 4; j++) {
            __builtin_prefetch(keys[j] + 4 * stride + column + i);
            __builtin_prefetch(keys[j] + half + column + i);
          }
        }
        for (const Index last = head + group; head < last; head++) {
          Vec sums[4] = {};
          eachVector(length, VECTOR_BODY(i, at) {
            const Vec query = at.load(q + head * length + i);
            UNROLL for (int j = 0; j < 4; j++) sums[j] = fma(query, at.load(keys[j] + column + i), sums[j]);
          });
          *reinterpret_cast<UnalignedFour*>(scores + head * RUN_KEYS + key) = sumFour(sums);
        }
      }
    }
  }

  /** y [Vectors·LANES] = Σ weights[key] · values[key] */
  template <int Vectors, class Access>
  ALWAYS_INLINE void mix(const float* weights, const float* values, Index count, float* y, Access at) const {
    Vec even[Vectors] = {}, odd[Vectors] = {};
    const auto add = INLINE_BODY(Index key, Vec* sums) {
      const Vec weight = splat(weights[key]);
      UNROLL for (int i = 0; i < Vectors; i++) sums[i] = fma(weight, at.load(values + key * 2 * half + i * LANES), sums[i]);
    };
    for (Index key = 0; key + 1 < count; key += 2) {
      add(key, even);
      add(key + 1, odd);
    }
    if (count % 2) add(count - 1, even);
    UNROLL for (int i = 0; i < Vectors; i++) at.store(y + i * LANES, even[i] + odd[i]);
  }

  /** A head is `Vectors` vectors long; 0 stands for any length. */
  template <int Vectors>
  void runWith(Range keys, float* part) const {
    const Scratch scores(heads * RUN_KEYS);
    const float* first = cache + keys.begin * 2 * half;
    const Index count = keys.size();
    score<Vectors>(first, count, scores.data);
    for (Index head = 0; head < heads; head++) {
      float *weights = scores.data + head * RUN_KEYS, *y = part + head * size;
      const float peak = largest(weights, count), *values = first + half + head / group * size;
      part[queryWidth() + head] = peak;
      part[queryWidth() + heads + head] = exponentiate(weights, peak, weights, count);
      Index done = 0;
      for (; done + 4 * LANES <= size; done += 4 * LANES) mix<4>(weights, values + done, count, y + done, Whole{});
      for (; done + 2 * LANES <= size; done += 2 * LANES) mix<2>(weights, values + done, count, y + done, Whole{});
      eachVector(size - done, VECTOR_BODY(i, at) { mix<1>(weights, values + done + i, count, y + done + i, at); });
    }
  }

  void run(Range keys, float* part) const {
    if (size == 32) runWith<32 / LANES>(keys, part);
    else if (size == 64) runWith<64 / LANES>(keys, part);
    else runWith<0>(keys, part);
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

void stepAttention(const Heads& op, const Rows* caches, float* y) {
  const Index width = op.queryWidth();
  const Scratch q(op.rows * width);
  rotateQueries(op, q.data);
  const auto passOf = [&](Index row) { return Decoding{op, q.data + row * width, caches[row].data}; };
  const auto runsOf = [&](Index row) { return ceilDiv(caches[row].count, RUN_KEYS); };
  double cycles = 0;
  for (Index row = 0; row < op.rows; row++) cycles += caches[row].size() / 5.0;
  // Threads divide the rows, or the runs of a single row.
  parallelFor(op.rows, cycles, [&](Index row) {
    const Decoding pass = passOf(row);
    const Index runs = runsOf(row), keys = caches[row].count;
    const Scratch parts(runs * pass.partSize);
    parallelFor(runs, cycles, [&](Index i) { pass.run(share(keys, runs, i), parts.data + i * pass.partSize); });
    pass.join(parts.data, runs, y + row * width);
  });
}

void extendCache(const Heads& op, const Extension& extension) {
  const Index keptFloats = extension.kept * op.cacheWidth();
  if (extension.from) copyFloats(extension.from, keptFloats, extension.cache);
  writeCacheRows(op.part(extension.rows), extension.cache + keptFloats);
}

void attendCaches(const Heads& op, const std::vector<Extension>& extensions, const int32_t* firstKey, float* y) {
  double cycles = 0;
  for (const Extension& own : extensions) cycles += (own.kept + 16) * own.rows.size() * op.cacheWidth() / 8.0;
  // Threads divide the sequences, or the work of a single one.
  parallelFor(extensions.size(), cycles, [&](Index i) {
    const auto [cache, kept, from, rows] = extensions[i];
    extendCache(op, extensions[i]);
    cachedAttention(op.part(rows), firstKey + rows.begin, cache, kept + rows.size(), y + rows.begin * op.queryWidth());
  });
}

}  // namespace emoe
