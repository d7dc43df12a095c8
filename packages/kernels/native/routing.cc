// Choosing and weighting experts. Rows are only as wide as there are experts.
#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "threads.h"

namespace emoe {
namespace {

/** Writes each row's softmax, and returns each expert's share of the load minus the uniform share. */
std::vector<double> excessLoad(Rows logits, const float* shares, float* probabilities) {
  const Index experts = logits.width;
  parallelRows(logits.count, 60 + experts, [=](Index row) {
    softmax(logits[row], probabilities + row * experts, experts);
  });
  std::vector<double> excess(experts, -1.0 / experts);
  for (Index row = 0; row < logits.count; row++) {
    for (Index e = 0; e < experts; e++) excess[e] += double(shares[row]) * probabilities[row * experts + e];
  }
  return excess;
}

}  // namespace

void topK(Rows logits, Index k, int32_t* chosen) {
  parallelRows(logits.count, 4 * k * logits.width, [=](Index row) {
    const float* scores = logits[row];
    int32_t* best = chosen + row * k;
    // An insertion sort in which only a strictly larger score moves up: ties and NaN keep the order of the indices.
    for (Index e = 0; e < logits.width; e++) {
      Index place = lesser(e, k);
      for (; place > 0 && scores[e] > scores[best[place - 1]]; place--) {
        if (place < k) best[place] = best[place - 1];
      }
      if (place < k) best[place] = e;
    }
  });
}

void mixtureWeights(Rows logits, const int32_t* chosen, Index k, float* y) {
  for (Index row = 0; row < logits.count; row++) {
    float peak = -INFINITY;
    for (Index i = row * k; i < (row + 1) * k; i++) peak = std::max(peak, y[i] = logits[row][chosen[i]]);
    for (Index i = row * k; i < (row + 1) * k; i++) y[i] -= peak;
  }
  eachVector(logits.count * k, VECTOR_BODY(i, at) { at.store(y + i, exp(at.load(y + i))); });
  for (Index row = 0; row < logits.count; row++) {
    float sum = 0;
    for (Index i = row * k; i < (row + 1) * k; i++) sum += y[i];
    for (Index i = row * k; i < (row + 1) * k; i++) y[i] /= sum;
  }
}

void mixtureWeightsBackward(Rows y, const int32_t* chosen, Index experts, const float* dy, float* dLogits) {
  const Index k = y.width;
  setAll(dLogits, 0, y.count * experts);
  for (Index row = 0; row < y.count; row++) {
    float mean = 0;
    for (Index i = row * k; i < (row + 1) * k; i++) mean += y.data[i] * dy[i];
    for (Index i = row * k; i < (row + 1) * k; i++) dLogits[row * experts + chosen[i]] += y.data[i] * (dy[i] - mean);
  }
}

float balancePenalty(Rows logits, const float* shares) {
  const Block probabilities(logits.size());
  double sum = 0;
  for (double excess : excessLoad(logits, shares, probabilities.data)) sum += excess * excess;
  return sum * logits.width;
}

void balancePenaltyBackward(Rows logits, const float* shares, float dy, float* dLogits) {
  const Index experts = logits.width;
  const std::vector<double> excess = excessLoad(logits, shares, dLogits);
  for (Index row = 0; row < logits.count; row++) {
    float* p = dLogits + row * experts;
    double mean = 0;
    for (Index e = 0; e < experts; e++) mean += p[e] * excess[e];
    for (Index e = 0; e < experts; e++) p[e] *= 2.0 * experts * dy * shares[row] * (excess[e] - mean);
  }
}

}  // namespace emoe
