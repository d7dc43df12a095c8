// Ops that treat each row by itself: norms, gates, embeddings and softmax losses.
#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "narrow.h"
#include "products.h"
#include "threads.h"

namespace emoe {
namespace {

constexpr int32_t PAD = 0;

ALWAYS_INLINE float inverseRms(const float* x, Index width, float epsilon) {
  return 1 / std::sqrt(dot(x, x, width) / width + epsilon);
}

}  // namespace

void rmsNorm(Rows x, const float* weight, float epsilon, float* y) {
  parallelRows(x.count, 20 + x.width / 2, [=](Index row) {
    const float scale = inverseRms(x[row], x.width, epsilon);
    eachVector(x.width, VECTOR_BODY(i, at) {
      at.store(y + row * x.width + i, at.load(x[row] + i) * scale * at.load(weight + i));
    });
  });
}

void rmsNormBackward(Rows x, const float* weight, float epsilon, const float* dy, float* dx, float* dWeight) {
  const Index width = x.width, parts = std::clamp<Index>(x.count / 32, 1, 64), stride = roundUp(width, 16);
  const Block partials((parts - 1) * stride);
  parallelFor(parts, x.count * (30.0 + width), [&](Index part) {
    float* sums = part ? partials.data + (part - 1) * stride : dWeight;
    setAll(sums, 0, width);
    const Range rows = share(x.count, parts, part);
    for (Index row = rows.begin; row < rows.end; row++) {
      const float *input = x[row], *gradient = dy + row * width;
      float* result = dx + row * width;
      Vec along{};
      eachVector(width, VECTOR_BODY(i, at) {
        along = fma(at.load(gradient + i) * at.load(weight + i), at.load(input + i), along);
      });
      const float scale = inverseRms(input, width, epsilon), pull = -sumLanes(along) * scale * scale / width;
      eachVector(width, VECTOR_BODY(i, at) {
        const Vec xs = at.load(input + i), scaled = at.load(gradient + i) * scale;
        at.store(result + i, fma(scaled, at.load(weight + i), xs * (pull * scale)));
        at.store(sums + i, fma(scaled, xs, at.load(sums + i)));
      });
    }
  });
  addPartials({{dWeight, partials.data, width, parts - 1, stride}});
}

void swiglu(Rows gateUp, float* y) {
  const Index half = gateUp.width / 2;
  parallelRows(gateUp.count, half, [=](Index row) {
    applyGate(gateUp[row], gateUp[row] + half, y + row * half, half);
  });
}

void swigluBackward(Rows gateUp, const float* dy, float* dGateUp) {
  const Index half = gateUp.width / 2;
  parallelRows(gateUp.count, 2 * half, [=](Index row) {
    eachVector(half, VECTOR_BODY(i, at) {
      const Gated gated(at.load(gateUp[row] + i), at.load(gateUp[row] + half + i));
      const Vec gradient = at.load(dy + row * half + i);
      at.store(dGateUp + row * 2 * half + i, gradient * gated.byGate);
      at.store(dGateUp + row * 2 * half + half + i, gradient * gated.byUp);
    });
  });
}

void embeddingSum(Weights weights, const int32_t* ids, Index rows, Index perRow, const float* base, float* y) {
  const Index width = weights.width;
  withRows(weights, [=](auto table) {
    parallelRows(rows, perRow * (40 + width / 2), [=](Index row) {
      const int32_t *own = ids + row * perRow, *later = ids + lesser(rows - 1, row + 4) * perRow;
      eachVector(width, VECTOR_BODY(i, at) {
        Vec sum{};
        for (Index j = 0; j < perRow; j++) {
          __builtin_prefetch(table[later[j]] + i);
          sum += table.at(own[j], i, at);
        }
        at.store(y + row * width + i, base ? at.load(base + row * width + i) + sum : sum);
      });
    });
  });
}

void widenRows(Weights from, Index rows, float* y) {
  withRows(from, [=](auto stored) {
    parallelRows(rows, from.width / 4.0, [=](Index row) {
      eachVector(from.width, VECTOR_BODY(i, at) { at.store(y + row * from.width + i, stored.at(row, i, at)); });
    });
  });
}

void embeddingSumBackward(Rows dy, const int32_t* ids, Index perRow, Index tableRows, float* dTable, uint8_t* live) {
  const double cycles = dy.count * perRow * (40.0 + dy.width / 2);
  const Index parts = threadsFor(cycles);
  // A task owns a range of the table and reads all ids, so each row is summed in the order of the batch.
  parallelFor(parts, cycles, [=](Index part) {
    const Range owned = share(tableRows, parts, part);
    std::fill(live + owned.begin, live + owned.end, 0);
    for (Index row = 0; row < dy.count; row++) {
      for (Index j = 0; j < perRow; j++) {
        const Index id = ids[row * perRow + j];
        if (id < owned.begin || id >= owned.end) continue;
        if (live[id]) addScaled(dy[row], 1, dTable + id * dy.width, dy.width);
        else copy(dy[row], dTable + id * dy.width, dy.width);
        live[id] = 1;
      }
    }
  });
}

void targetLogProbs(Rows logits, const int32_t* targets, float* y) {
  parallelRows(logits.count, 50 + logits.width, [=](Index row) {
    const float peak = largest(logits[row], logits.width);
    Vec sum{};
    eachVector(logits.width, VECTOR_BODY(i, at) { sum += at.orElse(exp(at.load(logits[row] + i) - peak), 0); });
    y[row] = logits[row][targets[row]] - peak - std::log(sumLanes(sum));
  });
}

float crossEntropy(Rows logits, const int32_t* targets, double scale) {
  const Block logProbs(logits.count);
  targetLogProbs(logits, targets, logProbs.data);
  double loss = 0;
  for (Index row = 0; row < logits.count; row++) loss -= targets[row] == PAD ? 0 : logProbs.data[row];
  return loss * scale;
}

void crossEntropyBackward(Rows logits, const int32_t* targets, float scale, float* dLogits) {
  parallelRows(logits.count, 50 + logits.width, [=](Index row) {
    float* gradient = dLogits + row * logits.width;
    if (targets[row] == PAD) return setAll(gradient, 0, logits.width);
    softmax(logits[row], gradient, logits.width);
    const float atTarget = (gradient[targets[row]] - 1) * scale;
    setScaled(gradient, scale, gradient, logits.width);
    gradient[targets[row]] = atTarget;
  });
}

void softmaxEntropy(Rows logits, float* y) {
  parallelRows(logits.count, 50 + logits.width, [=](Index row) {
    const float peak = largest(logits[row], logits.width);
    Vec sum{}, weighted{};
    eachVector(logits.width, VECTOR_BODY(i, at) {
      // The floor keeps a logit of -∞ from giving 0·∞.
      const Vec shifted = max(splat(-100), at.load(logits[row] + i) - peak), e = at.orElse(exp(shifted), 0);
      sum += e;
      weighted = fma(e, shifted, weighted);
    });
    const float total = sumLanes(sum);
    y[row] = std::log(total) - sumLanes(weighted) / total;
  });
}

}  // namespace emoe
