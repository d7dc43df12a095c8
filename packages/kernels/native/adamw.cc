// Clipping and AdamW for all parameters: one pass over the gradients for their norm, and one to update.
#include "arrays.h"
#include "kernels.h"
#include "pieces.h"
#include "threads.h"

namespace emoe {
namespace {

struct SlotWork {
  const AdamWSlot& slot;
  const Pieces pieces{slot.gradient.count, slot.gradient.width};
  /** [rows, pieces per row]: whether the gradient is other than zero there. */
  std::vector<uint8_t> nonzero = std::vector<uint8_t>(pieces.rows * pieces.perRow);

  /** Rows of zeros add nothing to any lane, so the sum is the same whether or not `live` spares reading them. */
  float sumOfSquares(Index piece) {
    Vec total{};
    const Index within = piece % pieces.perRow;
    pieces.visit(piece, [&](Index row, Index offset, Index count) {
      if (slot.live && !slot.live[row]) return;
      const float* gradient = slot.gradient.data + offset;
      Vec sum{}, other{};
      Ints any{};
      eachVector(count, VECTOR_BODY(i, at) {
        const Vec g = at.load(gradient + i);
        other = std::exchange(sum, fma(g, g, other));
        any |= g != 0;
      });
      total += sum + other;
      nonzero[row * pieces.perRow + within] = maxLanes(any ? splat(1) : Vec{}) > 0;
    });
    return sumLanes(total);
  }

  bool takesPart(Index row) const {
    const uint8_t* flags = nonzero.data() + row * pieces.perRow;
    return !slot.sparse || std::any_of(flags, flags + pieces.perRow, [](uint8_t flag) { return flag; });
  }

  void update(Index piece, const AdamWSettings& s, float clip, double meanBias, double varianceBias) const {
    const float beta1 = s.beta1, beta2 = s.beta2, rest1 = 1 - s.beta1, rest2 = 1 - s.beta2, epsilon = s.epsilon;
    const float rate = slot.learningRate / meanBias, unbias = 1 / varianceBias;
    const float decay = 1 - slot.learningRate * slot.weightDecay;
    pieces.visit(piece, [&](Index row, Index offset, Index count) {
      if (!takesPart(row)) return;
      const float* gradient = slot.gradient.data + offset;
      float *value = slot.value + offset, *mean = slot.mean + offset, *variance = slot.variance + offset;
      eachVector(count, VECTOR_BODY(i, at) {
        const Vec g = at.load(gradient + i) * clip;
        const Vec m = fma(at.load(mean + i), splat(beta1), g * rest1);
        const Vec v = fma(at.load(variance + i), splat(beta2), g * g * rest2);
        at.store(value + i, fma(at.load(value + i), splat(decay), m * -rate / (sqrt(v * unbias) + epsilon)));
        at.store(mean + i, m);
        at.store(variance + i, v);
      });
    });
  }
};

}  // namespace

float adamW(const std::vector<AdamWSlot>& slots, const AdamWSettings& settings) {
  std::vector<SlotWork> work;
  work.reserve(slots.size());
  std::vector<std::pair<SlotWork*, Index>> tasks;
  double floats = 0;
  for (const AdamWSlot& slot : slots) {
    work.push_back({slot});
    for (Index piece = 0; piece < work.back().pieces.size(); piece++) tasks.push_back({&work.back(), piece});
    floats += slot.gradient.size();
  }

  std::vector<float> squares(tasks.size());
  parallelFor(tasks.size(), floats / 4, [&](Index i) { squares[i] = tasks[i].first->sumOfSquares(tasks[i].second); });
  double total = 0;
  for (float sum : squares) total += sum;
  const float norm = std::sqrt(total);
  if (!std::isfinite(norm)) return norm;

  const float clip = settings.clipNorm > 0 ? std::min(1.0, settings.clipNorm / (norm + 1e-6)) : 1;
  const double meanBias = 1 - std::pow(settings.beta1, settings.step);
  const double varianceBias = 1 - std::pow(settings.beta2, settings.step);
  parallelFor(tasks.size(), 2 * floats, [&](Index i) {
    // Last to first, since the gradients that the norm read last are still in cache.
    const auto [slot, piece] = tasks[tasks.size() - 1 - i];
    if (slot->slot.value) slot->update(piece, settings, clip, meanBias, varianceBias);
  });
  return norm;
}

}  // namespace emoe
