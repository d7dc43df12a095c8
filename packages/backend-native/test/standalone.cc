// Runs every kernel on seeded inputs without Node, and writes the results to standard output: for each, a count and
// that many floats. A build for another architecture must write what the host's build does.
#include <cstdio>
#include <deque>

#include "kernels.h"
#include "threads.h"

using namespace emoe;

static std::deque<std::vector<float>> inputs, outputs;

static const float* in(Index count, float scale = 1) {
  static uint32_t state = 1;
  for (float& value : inputs.emplace_back(count)) {
    state = state * 1664525 + 1013904223;
    value = (int32_t(state) >> 8) * scale / (1 << 23);
  }
  return inputs.back().data();
}

/** At most one per list of function arguments, whose order of evaluation differs between architectures. */
static float* out(Index count) { return outputs.emplace_back(count).data(); }

template <class Rule>
static std::vector<int32_t> ints(Index count, Rule rule) {
  std::vector<int32_t> values(count);
  for (Index i = 0; i < count; i++) values[i] = rule(i);
  return values;
}

static void products(Index rows) {
  const Index d = 35, f = 203, size = d * f;
  const Linear op{rows, d, f + 8, in(rows * d), {{{in(size), d}, f}, {{in(8 * d), d}, 8}}};
  linear(op, in(rows * op.outputs), 2, out(rows * op.outputs));
  float* dWeights[] = {out(size), out(8 * d)};
  linearBackward(op, in(rows * op.outputs), out(rows * d), dWeights);
  for (int mode = 0; mode < 4; mode++) {
    matMul({rows, 19, 270, 1, 1, mode > 1, mode % 2 == 1, in(rows * 270), in(19 * 270)}, out(rows * 19));
  }
  const auto chosen = ints(2 * rows, [](Index i) { return i % 2 ? i % 3 : 3; });
  for (Index k : {1, 2}) {
    const Index e = k == 1 ? 1 : 5;
    const FeedForward block{rows, d, f, e, k, op.x, {in(e * size, 0.3), d}, {in(e * size, 0.3), d},
                            {in(e * size, 0.2), f},
                            k == 1 ? nullptr : chosen.data(), k == 1 ? nullptr : in(2 * rows)};
    float* saved = out(rows * k * 2 * f);
    uint8_t live[5];
    feedForward(block, op.x, out(rows * d), saved);
    feedForwardBackward(block, saved, in(rows * d),
                        {out(rows * d), out(e * size), out(e * size), out(e * size), out(rows * k), live});
  }
}

/** Products on narrow weights and in bfloat16, and Muon. */
static void narrowOps(Index rows) {
  const Index d = 35, f = 21;
  const float *x = in(rows * d), *scales = in(f, 0.01);
  std::vector<int8_t> bytes(f * d);
  std::vector<uint16_t> halves(f * d);
  for (Index i = 0; i < f * d; i++) {
    bytes[i] = i * 37 % 255 - 127;
    halves[i] = 0x3d00 + i * 53 % 512 + i % 2 * 0x8000;
  }
  const Weights asBytes{bytes.data(), d, Dtype::int8, scales}, asHalves{halves.data(), d, Dtype::bfloat16};
  for (bool rounded : {false, true}) {
    linear({rows, d, 2 * f, x, {{asBytes, f}, {asHalves, f}}, rounded}, nullptr, 0, out(rows * 2 * f));
  }
  widenRows(asBytes, f, out(f * d));
  muon({{1, rows, d, x, nullptr, false, out(rows * d), out(rows * d), 0.1, 0.1}}, {0.9, 1, false});
}

static void attentions(Index rows, Index size) {
  const Heads op{rows, 2, 1, size, in(rows * 4 * size, 2), in(rows * size)};
  const auto firstKey = ints(rows, [](Index i) { return greater(i < 40 ? 0 : 40, i - 110); });
  float *y = out(rows * 2 * size), *logSums = out(2 * rows);
  attention(op, firstKey.data(), y, logSums);
  attentionBackward(op, firstKey.data(), y, logSums, in(rows * 2 * size), out(rows * 4 * size));
  writeCacheRows(op, out(rows * 2 * size));
  cachedAttention(op, firstKey.data(), in((rows + 50) * 2 * size), rows + 50, out(rows * 2 * size));
}

static void rowOps() {
  const Index n = 45, d = 38;
  const Rows x{n, d, in(n * d, 4)};
  const float *dy = in(n * d), *weight = in(d), *shares = in(n, 0.1);
  const auto ids = ints(n, [](Index i) { return i * 7 % d; });
  rmsNorm(x, weight, 1e-5, out(n * d));
  float* dx = out(n * d);
  rmsNormBackward(x, weight, 1e-5, dy, dx, out(d));
  swiglu(x, out(n * d / 2));
  swigluBackward(x, dy, out(n * d));
  *out(1) = crossEntropy(x, ids.data(), 0.5);
  crossEntropyBackward(x, ids.data(), 0.5, out(n * d));
  softmaxEntropy(x, out(n));
  *out(1) = balancePenalty(x, shares);
  balancePenaltyBackward(x, shares, 1, out(n * d));
  *out(1) = sumAll(x.data, n * d);
  elementwise(Arithmetic::multiply, x.data, true, dy, true, n * d, out(n * d));

  std::vector<int32_t> chosen(3 * n);
  topK(x, 3, chosen.data());
  float* mixture = out(3 * n);
  mixtureWeights(x, chosen.data(), 3, mixture);
  mixtureWeightsBackward({n, 3, mixture}, chosen.data(), d, dy, out(n * d));

  const int32_t offsets[] = {0, 1, 1, 9, n}, vectors[] = {0, 2, 4, 6, 8};
  float* peaks = out(4 * d);
  patchMax({4, d, offsets, x.data}, peaks);
  patchMaxBackward({4, d, offsets, x.data}, peaks, dy, out(n * d));
  const GroupAttention cross{4, 2, d, vectors, offsets, in(8 * d), in(2 * n * d)};
  groupAttention(cross, out(8 * d));
  float* dq = out(8 * d);
  groupAttentionBackward(cross, dy, dq, out(2 * n * d));

  uint8_t live[n];
  float* dTable = out(n * d);
  embeddingSum({x.data, d}, ids.data(), 15, 3, dy, out(15 * d));
  embeddingSumBackward({15, d, dy}, ids.data(), 3, n, dTable, live);
  const AdamWSlot slot{{n, d, dTable}, live, true, out(n * d), out(n * d), out(n * d), 0.5, 0.1};
  *out(1) = adamW({slot}, {1, 0.9, 0.95, 1e-3, 1});
}

int main() {
  const FlushDenormals flush;
  setThreadCount(3);
  for (Index rows : {1, 23, 587}) products(rows);
  for (Index rows : {1, 7, 50}) narrowOps(rows);
  for (Index rows : {2, 301}) {
    for (Index size : {16, 22}) attentions(rows, size);
  }
  rowOps();
  for (const std::vector<float>& values : outputs) {
    const float count = values.size();
    std::fwrite(&count, sizeof count, 1, stdout);
    std::fwrite(values.data(), sizeof(float), values.size(), stdout);
  }
}
