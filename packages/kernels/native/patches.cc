// Pooling and cross-attention between bytes and patches. Each patch owns its rows of every output.
#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "threads.h"

namespace emoe {
namespace {

/** The attention weights of one group, as [queries, heads, keys]. */
struct GroupWeights {
  const Range queries, keys;
  const Index size;
  const float scale = 1 / std::sqrt(float(size));
  const Scratch weights;

  GroupWeights(const GroupAttention& op, Index group)
      : queries{op.queryOffsets[group], op.queryOffsets[group + 1]},
        keys{op.keyOffsets[group], op.keyOffsets[group + 1]},
        size(op.width / op.heads),
        weights(queries.size() * op.heads * keys.size()) {
    const Index count = keys.size(), total = queries.size() * op.heads * count;
    const float* k = op.kv + keys.begin * 2 * op.width;
    float* scores = weights.data;
    for (Index query = queries.begin; query < queries.end; query++) {
      for (Index column = 0; column < op.width; column += size, scores += count) {
        float peak = -INFINITY;
        for (Index i = 0; i < count; i++) {
          scores[i] = scale * dot(op.q + query * op.width + column, k + i * 2 * op.width + column, size);
          peak = std::max(peak, scores[i]);
        }
        for (Index i = 0; i < count; i++) scores[i] -= peak;
      }
    }
    // A softmax here has only a few terms, so all of the group's share the vectors.
    eachVector(total, VECTOR_BODY(i, at) { at.store(weights.data + i, exp(at.load(weights.data + i))); });
    for (float* row = weights.data; row < weights.data + total; row += count) {
      float sum = 0;
      for (Index i = 0; i < count; i++) sum += row[i];
      for (Index i = 0; i < count; i++) row[i] /= sum;
    }
  }
};

/** y [size] = Σ factors[i] · rows[i] */
ALWAYS_INLINE void weightedSum(const float* factors, Index count, const float* rows, Index stride, float* y,
                               Index size) {
  eachVector(size, VECTOR_BODY(j, at) {
    Vec sum{};
    for (Index i = 0; i < count; i++) sum = fma(splat(factors[i]), at.load(rows + i * stride + j), sum);
    at.store(y + j, sum);
  });
}

double cyclesPerGroup(const GroupAttention& op) {
  const double groups = greater(op.groups, 1);
  return op.queryOffsets[op.groups] / groups * op.keyOffsets[op.groups] / groups * (op.width / 2 + 30 * op.heads);
}

}  // namespace

void groupAttention(const GroupAttention& op, float* y) {
  const Index width = op.width;
  parallelRows(op.groups, cyclesPerGroup(op), [&](Index index) {
    const GroupWeights group(op, index);
    const Index count = group.keys.size();
    const float *weights = group.weights.data, *v = op.kv + group.keys.begin * 2 * width + width;
    for (Index query = group.queries.begin; query < group.queries.end; query++) {
      for (Index column = 0; column < width; column += group.size, weights += count) {
        weightedSum(weights, count, v + column, 2 * width, y + query * width + column, group.size);
      }
    }
  });
}

void groupAttentionBackward(const GroupAttention& op, const float* dy, float* dq, float* dKv) {
  const Index width = op.width, stride = 2 * width;
  parallelRows(op.groups, 3 * cyclesPerGroup(op), [&](Index index) {
    const GroupWeights group(op, index);
    const Index count = group.keys.size(), size = group.size;
    const Scratch dScores(count);
    const float *weights = group.weights.data, *k = op.kv + group.keys.begin * stride;
    float* dk = dKv + group.keys.begin * stride;
    setAll(dk, 0, count * stride);
    for (Index query = group.queries.begin; query < group.queries.end; query++) {
      for (Index column = 0; column < width; column += size, weights += count) {
        const Index at = query * width + column;
        float mean = 0;
        for (Index i = 0; i < count; i++) {
          dScores.data[i] = dot(dy + at, k + i * stride + width + column, size);
          mean += weights[i] * dScores.data[i];
        }
        for (Index i = 0; i < count; i++) {
          dScores.data[i] = group.scale * weights[i] * (dScores.data[i] - mean);
          addScaled(op.q + at, dScores.data[i], dk + i * stride + column, size);
          addScaled(dy + at, weights[i], dk + i * stride + width + column, size);
        }
        weightedSum(dScores.data, count, k + column, stride, dq + at, size);
      }
    }
  });
}

void patchMax(const Patches& op, float* y) {
  const Index width = op.width;
  parallelRows(op.count, width, [&](Index patch) {
    const Index begin = op.offsets[patch], end = op.offsets[patch + 1];
    eachVector(width, VECTOR_BODY(i, at) {
      Vec peak = begin < end ? splat(-INFINITY) : Vec{};
      for (Index row = begin; row < end; row++) {
        const Vec x = at.load(op.x + row * width + i);
        peak = x != x ? x : max(x, peak);
      }
      at.store(y + patch * width + i, peak);
    });
  });
}

void patchMaxBackward(const Patches& op, const float* y, const float* dy, float* dx) {
  const Index width = op.width;
  parallelRows(op.count, 2 * width, [&](Index patch) {
    eachVector(width, VECTOR_BODY(i, at) {
      const Vec peak = at.load(y + patch * width + i);
      Vec unclaimed = at.load(dy + patch * width + i);
      for (Index row = op.offsets[patch]; row < op.offsets[patch + 1]; row++) {
        const Ints wins = at.load(op.x + row * width + i) == peak;
        at.store(dx + row * width + i, wins ? unclaimed : Vec{});
        unclaimed = wins ? Vec{} : unclaimed;
      }
    });
  });
}

}  // namespace emoe
