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

  /** scores [heads, RUN_KEYS] */
  void score(const float* first, Index count, float* scores) const {
    // As in streaming.cc, four distant places are read side by side.
    const Index quarter = ceilDiv(count, 4);
    for (Index key = 0; key < quarter; key++) {
      const float* keys[4];
      UNROLL for (int j = 0; j < 4; j++) keys[j] = first + lesser(count - 1, key + j * quarter) * 2 * half;
      for (Index i = 2 * half; i < 4 * half; i += 16) {
        UNROLL for (int j = 0; j < 4; j++) __builtin_prefetch(keys[j] + i);
      }
      for (Index kvHead = 0, head = 0; kvHead < kvHeads; kvHead++) {
        for (const Index last = head + group; head < last; head++) {
          Vec sums[4] = {};
          eachVector(size, VECTOR_BODY(i, at) {
            const Vec query = at.load(q + head * size + i);
            UNROLL for (int j = 0; j < 4; j++) sums[j] = fma(query, at.load(keys[j] + kvHead * size + i), sums[j]);
          });
          const Vec four = sumLanes(sums[0], sums[1], sums[2], sums[3]);
          UNROLL for (int j = 0; j < 4; j++) scores[head * RUN_KEYS + key + j * quarter] = four[j];
        }
      }
    }
  }

  /** y [size] = Σ weights[key] · values[key] */
  void mix(const float* weights, const float* values, Index count, float* y) const {
    const Index stride = 2 * half;
    eachVector(size, VECTOR_BODY(i, at) {
      Vec sums[4] = {};
      const auto add = [&](Index key, Vec sum) {
        return fma(splat(weights[key]), at.load(values + key * stride + i), sum);
      };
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

void stepAttention(const Heads& op, const Rows* caches, float* y) {
  const Index width = op.queryWidth();
  const Block q(op.rows * width);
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

}  // namespace emoe
