// The kernels, on plain arrays. Meanings and shapes are those of the op contracts in @entropy-moe/tensor.
// Callers check sizes and indices. Outputs arrive uninitialised, and optional arrays are null when absent.
// A `live` array has one byte per slice along the first axis: 0 marks one that stands for zeros, and is not touched.
#pragma once
#include "base.h"
#include "weights.h"

namespace emoe {

// With `bfloat16`, products round their inputs to that. With `rowwise`, a row gets the very result that it would get alone.
// Backward passes take float32 weights only.
struct Linear {
  struct Weight {
    Weights values;
    Index outputs;
  };
  Index rows, inputs, outputs;
  const float* x;
  std::vector<Weight> weights;
  bool bfloat16 = false, rowwise = false;
};
void linear(const Linear& op, const float* residual, float residualScale, float* y);
/** `dWeights` is null for frozen weights. */
void linearBackward(const Linear& op, const float* dy, float* dx, float* const* dWeights);

/** The batch sizes are equal, or one of them is 1. */
struct MatMul {
  Index m, n, k, batchA, batchB;
  bool transposeA, transposeB;
  const float *a, *b;
  bool bfloat16 = false;
};
void matMul(const MatMul& op, float* c);

/** A dense block is one expert that every row chooses, with `chosen` and `mixture` null. */
struct FeedForward {
  Index rows, width, hidden, experts, k;
  const float* x;
  Weights gate, up, down;
  const int32_t* chosen;
  const float* mixture;
  bool bfloat16 = false, rowwise = false;
};
struct FeedForwardGradients {
  /** For frozen weights, their gradients and `live` are null. */
  float *x, *gate, *up, *down, *mixture;
  uint8_t* live;
};
/** `saved` [rows·k, 2·hidden] is optional, and is what the backward pass needs. */
void feedForward(const FeedForward& op, const float* residual, float* y, float* saved);
/** The same in one job, for the small blocks and few rows that decoding has. */
bool suitsFewRows(const FeedForward& op);
void feedForwardFewRows(const FeedForward& op, const float* residual, float* y);
void feedForwardBackward(const FeedForward& op, const float* saved, const float* dy, const FeedForwardGradients& d);

struct Heads {
  Index rows, heads, kvHeads, size;
  const float *qkv, *rotation;
  bool bfloat16 = false;

  Index queryWidth() const { return heads * size; }
  Index cacheWidth() const { return 2 * kvHeads * size; }
  Index width() const { return queryWidth() + cacheWidth(); }
  Heads part(Range some) const {
    return {some.size(), heads, kvHeads, size, qkv + some.begin * width(), rotation + some.begin * size, bfloat16};
  }
};
/** `logSums` [heads, rows] is optional, and is what the backward pass needs beside `y`. */
void attention(const Heads& op, const int32_t* firstKey, float* y, float* logSums);
void attentionBackward(const Heads& op, const int32_t* firstKey, const float* y, const float* logSums, const float* dy,
                       float* dQkv);
void writeCacheRows(const Heads& op, float* rows);
void cachedAttention(const Heads& op, const int32_t* firstKey, const float* cache, Index cacheRows, float* y);

/** The queries from `queryOffsets[g]` to `queryOffsets[g + 1]` attend to the same range of `keyOffsets`. */
struct GroupAttention {
  Index groups, heads, width;
  const int32_t *queryOffsets, *keyOffsets;
  const float *q, *kv;
};
void groupAttention(const GroupAttention& op, float* y);
void groupAttentionBackward(const GroupAttention& op, const float* dy, float* dq, float* dKv);

struct Patches {
  Index count, width;
  const int32_t* offsets;
  const float* x;
};
void patchMax(const Patches& op, float* y);
void patchMaxBackward(const Patches& op, const float* y, const float* dy, float* dx);

struct Rows {
  Index count, width;
  const float* data;

  Index size() const { return count * width; }
  const float* operator[](Index row) const { return data + row * width; }
};
/** Each row of `op` attends to all rows of its own cache. */
void stepAttention(const Heads& op, const Rows* caches, float* y);
/** A cache that is to hold `kept` past rows and then the new ones. It holds the former already, unless there is a `from`. */
struct Extension {
  float* cache;
  Index kept;
  const float* from;
  /** Among the rows of the op. */
  Range rows;
};
void extendCache(const Heads& op, const Extension& extension);
/** Extends each cache, and lets its new rows attend to it. `firstKey` indexes a row's own cache. */
void attendCaches(const Heads& op, const std::vector<Extension>& extensions, const int32_t* firstKey, float* y);
/** The queries [rows, heads·size], rotated and scaled. */
void rotateQueries(const Heads& op, float* q);

void rmsNorm(Rows x, const float* weight, float epsilon, float* y);
void rmsNormBackward(Rows x, const float* weight, float epsilon, const float* dy, float* dx, float* dWeight);
void swiglu(Rows gateUp, float* y);
void swigluBackward(Rows gateUp, const float* dy, float* dGateUp);
void embeddingSum(Weights table, const int32_t* ids, Index rows, Index perRow, const float* base, float* y);
void embeddingSumBackward(Rows dy, const int32_t* ids, Index perRow, Index tableRows, float* dTable, uint8_t* live);

void targetLogProbs(Rows logits, const int32_t* targets, float* y);
float crossEntropy(Rows logits, const int32_t* targets, double scale);
void crossEntropyBackward(Rows logits, const int32_t* targets, float scale, float* dLogits);
void softmaxEntropy(Rows logits, float* y);

void topK(Rows logits, Index k, int32_t* chosen);
void mixtureWeights(Rows logits, const int32_t* chosen, Index k, float* y);
void mixtureWeightsBackward(Rows y, const int32_t* chosen, Index experts, const float* dy, float* dLogits);
float balancePenalty(Rows logits, const float* shares);
void balancePenaltyBackward(Rows logits, const float* shares, float dy, float* dLogits);

enum class Arithmetic { add, subtract, multiply, divide };
/** An operand that is not an array is one number. */
void elementwise(Arithmetic op, const float* a, bool aIsArray, const float* b, bool bIsArray, Index count, float* y);
void fill(float value, Index count, float* y);
void widenRows(Weights from, Index rows, float* y);
void copyFloats(const float* x, Index count, float* y);
float sumAll(const float* x, Index count);
void addSparse(Rows a, const uint8_t* aLive, const float* b, const uint8_t* bLive, float* y, uint8_t* live);
void scaleSparse(Rows x, const uint8_t* live, float factor, float* y);
void zeroDeadRows(Index rows, Index width, const uint8_t* live, float* x);

struct AdamWSlot {
  /** A slot that is not sparse is one row, and has no `live`. One without `value` only counts in the norm. */
  Rows gradient;
  const uint8_t* live;
  bool sparse;
  float *value = nullptr, *mean = nullptr, *variance = nullptr;
  double learningRate = 0, weightDecay = 0;
};
struct AdamWSettings {
  double step, beta1, beta2, epsilon, clipNorm;
};
float adamW(const std::vector<AdamWSlot>& slots, const AdamWSettings& settings);

/** `count` matrices of one shape. */
struct MuonSlot {
  Index count, rows, columns;
  const float* gradient;
  const uint8_t* live;
  bool sparse;
  float *value, *mean;
  double learningRate, weightDecay;
  /** So many neighbouring matrices are made orthogonal as one block. */
  Index down = 1, across = 1;
  /** Only the blocks whose number modulo `turns` is `turn` move. */
  Index turns = 1, turn = 0;
};
struct MuonSettings {
  double momentum, gradientScale;
  bool bfloat16;
};
void muon(const std::vector<MuonSlot>& slots, const MuonSettings& settings);

}  // namespace emoe
