// The fused ops as JavaScript calls them; kernel-glue/src/addon.ts lists the arguments. Braced lists are evaluated left to right.
#include <utility>

#include "call.h"

namespace emoe {
namespace {

enum Pass { FORWARD, BACKWARD };

/** As `productKind` in kernel-glue/src/operands.ts gives them. */
enum ProductKind { PLAIN, BFLOAT16, ROWWISE };

/** x, the kind of product, then a count of weights and each one's outputs and data. */
Linear readLinear(Call& call, Pass pass) {
  const Rows x = call.rows("x", 0);
  const Index kind = call.size();
  Linear op{x.count, x.width, 0, x.data, {}, kind == BFLOAT16, kind == ROWWISE};
  op.weights.resize(call.extent(1));
  for (Linear::Weight& weight : op.weights) {
    weight.outputs = call.extent();
    weight.values = call.weights(weight.outputs, x.width, "a weight", pass == FORWARD);
    op.outputs += weight.outputs;
  }
  return op;
}

/** With 0 experts, a dense block. */
FeedForward readFeedForward(Call& call, Pass pass) {
  const Rows x = call.rows("x");
  const Index kind = call.size(), hidden = call.extent(1), experts = call.extent(), stacked = greater(1, experts);
  const auto stack = [&](Index rows, Index width, const char* name) {
    return call.weights(times(stacked, rows), width, name, pass == FORWARD);
  };
  FeedForward op{x.count, x.width, hidden, stacked, 1, x.data, stack(hidden, x.width, "gate"),
                 stack(hidden, x.width, "up"), stack(x.width, hidden, "down"), nullptr, nullptr,
                 kind == BFLOAT16, kind == ROWWISE};
  if (experts == 0) return op;
  op.k = call.extent(1);
  require(x.count * op.k <= INT32_MAX, "there are too many rows");
  op.chosen = call.indices(x.count * op.k, experts, "chosen");
  op.mixture = call.floats(x.count * op.k, "weights");
  // An empty array may have no address, yet a null `chosen` would mean a dense block.
  static const int32_t none = 0;
  if (x.count == 0) op.chosen = &none;
  return op;
}

Heads readHeads(Call& call) {
  const Rows qkv = call.rows("qkv");
  const Index heads = call.extent(1), kvHeads = call.extent(1), size = qkv.width / (heads + 2 * kvHeads);
  require(heads % kvHeads == 0, "kvHeads must divide heads");
  require(size % 2 == 0 && size * (heads + 2 * kvHeads) == qkv.width, "qkv must hold whole heads of an even size");
  return {qkv.count, heads, kvHeads, size, qkv.data, call.floats(qkv.count * size, "rotation")};
}

const int32_t* readFirstKey(Call& call, Index rows, Index past) {
  const int32_t* firstKey = call.ascending(rows, past + rows, "firstKey");
  for (Index row = 0; row < rows; row++) require(firstKey[row] <= past + row, "firstKey lies after its query");
  return firstKey;
}

const int32_t* readOffsets(Call& call, Index patches, Index rows) {
  const int32_t* offsets = call.ascending(patches + 1, rows + 1, "offsets");
  require(offsets[0] == 0 && offsets[patches] == rows, "offsets must run from 0 to the number of bytes");
  return offsets;
}

Patches readPatches(Call& call) {
  const Rows x = call.rows("x");
  const Index patches = call.extent();
  return {patches, x.width, readOffsets(call, patches, x.count), x.data};
}

/** Either cross-attention: one side has k rows per patch, and the other has the patch's bytes. */
struct CrossCall {
  const Rows q, kv;
  std::vector<int32_t> vectorOffsets, readerOffsets;
  GroupAttention op;

  CrossCall(Call& call, bool pooling) : q(call.rows("q")), kv(call.rows("kv")) {
    const Index heads = call.extent(1), k = call.extent(1);
    const Index vectors = pooling ? q.count : kv.count, patches = vectors / k;
    require(kv.width == 2 * q.width, "kv must be twice as wide as q");
    require(q.width % heads == 0, "heads must divide the width");
    require(vectors % k == 0, "there must be k vectors per patch");
    for (Index patch = 0; patch <= patches; patch++) vectorOffsets.push_back(patch * k);
    op = {patches, heads, q.width, vectorOffsets.data(), vectorOffsets.data(), q.data, kv.data};
    if (pooling) {
      op.keyOffsets = readOffsets(call, patches, kv.count);
      return;
    }
    const int32_t* reads = call.ascending(q.count, patches, "reads");
    readerOffsets.resize(patches + 1);
    for (Index row = 0; row < q.count; row++) readerOffsets[reads[row] + 1]++;
    for (Index patch = 0; patch < patches; patch++) readerOffsets[patch + 1] += readerOffsets[patch];
    op.queryOffsets = readerOffsets.data();
  }
};

template <bool Pooling>
void crossForward(Call& call) {
  const CrossCall cross(call, Pooling);
  groupAttention(cross.op, call.output(cross.q.size()));
}

template <bool Pooling>
void crossBackward(Call& call) {
  const CrossCall cross(call, Pooling);
  const float* dy = call.floats(cross.q.size(), "dy");
  float* dq = call.output(cross.q.size());
  groupAttentionBackward(cross.op, dy, dq, call.output(cross.kv.size()));
}

/**
 * Makes the output that holds at most `keep` rows of the past, and room for `rows`. It lies in place if the past ends where
 * its storage's used part does. No earlier buffer can see the new rows.
 */
Extension makeRoom(Call& call, const Floats& past, Index keep, Range rows, Index width) {
  require(past.size % width == 0, "the cache does not have whole rows");
  const Index kept = lesser(past.size, times(keep, width)), added = rows.size() * width;
  float* start = past.dense() + (past.size - kept);
  const float* from = nullptr;
  std::shared_ptr<Storage> storage = past.buffer ? past.buffer->storage : nullptr;
  if (!storage || start + kept != storage->data + storage->used || storage->used + added > storage->size) {
    storage = newStorage(kept + added + greater(32, (kept + added) / width / 4) * width);
    from = std::exchange(start, storage->data);
    storage->used = kept;
  }
  storage->used += added;
  call.view(std::move(storage), start, kept + added);
  return {start, kept / width, from, rows};
}

void runExtendCache(Call& call) {
  const Heads op = readHeads(call);
  const Index keep = call.extent();
  extendCache(op, makeRoom(call, call.hasMore() ? call.anyFloats() : Floats{}, keep, {0, op.rows}, op.cacheWidth()));
}

/** After the heads: a count of sequences, `counts`, `keeps`, `firstKey`, then for each a flag and perhaps its past. */
void runAttendCaches(Call& call) {
  const Heads op = readHeads(call);
  const Index sequences = call.extent();
  const int32_t* counts = call.indices(sequences, op.rows + 1, "counts");
  const int32_t* keeps = call.indices(sequences, INT32_MAX, "keeps");
  const int32_t* firstKey = call.indices(op.rows, INT32_MAX, "firstKey");
  float* y = call.output(op.rows * op.queryWidth());
  std::vector<Extension> extensions;
  extensions.reserve(sequences);
  Index end = 0;
  for (Index i = 0; i < sequences; end += counts[i++]) {
    require(end + counts[i] <= op.rows, "counts must add up to the rows");
    const Floats past = call.flag() ? call.anyFloats() : Floats{};
    extensions.push_back(makeRoom(call, past, keeps[i], {end, end + counts[i]}, op.cacheWidth()));
    require(extensions[i].kept == keeps[i], "a cache has fewer rows than are to stay");
    for (Index row = 0; row < counts[i]; row++) {
      require(firstKey[end + row] <= keeps[i] + row, "firstKey lies after its query");
      require(row == 0 || firstKey[end + row] >= firstKey[end + row - 1], "firstKey falls within a sequence");
    }
  }
  require(end == op.rows, "counts must add up to the rows");
  attendCaches(op, extensions, firstKey, y);
}

}  // namespace

const Binding OP_BINDINGS[] = {
    {"linear", [](Call& call) {
       const Linear op = readLinear(call, FORWARD);
       const Index size = times(op.rows, op.outputs);
       const float scale = call.number(), *residual = call.optionalFloats(size, "the residual");
       linear(op, residual, scale, call.output(size));
     }},
    {"rmsNorm", [](Call& call) {
       const Rows x = call.rows("x");
       const float *weight = call.floats(x.width, "the weight"), epsilon = call.number();
       rmsNorm(x, weight, epsilon, call.output(x.size()));
     }},
    {"swiglu", [](Call& call) {
       const Rows x = call.rows("the input");
       require(x.width % 2 == 0, "the width must be even");
       swiglu(x, call.output(x.size() / 2));
     }},
    {"feedForward", [](Call& call) {
       const FeedForward op = readFeedForward(call, FORWARD);
       const bool saving = call.flag();
       const float* residual = call.optionalFloats(op.rows * op.width, "the residual");
       float* y = call.output(op.rows * op.width);
       feedForward(op, residual, y, saving ? call.output(times(op.rows, op.k, 2 * op.hidden)) : nullptr);
     }},
    {"attention", [](Call& call) {
       Heads op = readHeads(call);
       const int32_t* firstKey = readFirstKey(call, op.rows, 0);
       op.bfloat16 = call.flag();
       float* y = call.output(op.rows * op.queryWidth());
       attention(op, firstKey, y, call.flag() ? call.output(op.heads * op.rows) : nullptr);
     }},
    {"extendCache", runExtendCache},
    {"attendCaches", runAttendCaches},
    {"cachedAttention", [](Call& call) {
       const Heads op = readHeads(call);
       const Rows cache = call.rows("the cache");
       require(cache.width == op.cacheWidth() && cache.count >= op.rows, "the cache was not extended by this qkv");
       const int32_t* firstKey = readFirstKey(call, op.rows, cache.count - op.rows);
       cachedAttention(op, firstKey, cache.data, cache.count, call.output(op.rows * op.queryWidth()));
     }},
    {"stepAttention", [](Call& call) {
       const Heads op = readHeads(call);
       std::vector<Rows> caches;
       for (Index row = 0; row < op.rows; row++) {
         const Floats cache = call.anyFloats();
         require(cache.size > 0 && cache.size % op.cacheWidth() == 0, "a cache was not extended by this qkv");
         caches.push_back({cache.size / op.cacheWidth(), op.cacheWidth(), cache.dense()});
       }
       stepAttention(op, caches.data(), call.output(op.rows * op.queryWidth()));
     }},
    {"topK", [](Call& call) {
       const Rows logits = call.rows("logits");
       const Index k = call.extent(1);
       require(k <= logits.width, "k is more than the number of experts");
       topK(logits, k, call.resultInts(logits.count * k));
     }},
    {"mixtureWeights", [](Call& call) {
       const Rows logits = call.rows("logits");
       const Index k = call.extent(1);
       const int32_t* chosen = call.indices(logits.count * k, logits.width, "chosen");
       mixtureWeights(logits, chosen, k, call.output(logits.count * k));
     }},
    {"patchMax", [](Call& call) {
       const Patches op = readPatches(call);
       patchMax(op, call.output(times(op.count, op.width)));
     }},
    {"poolAttention", crossForward<true>},
    {"spreadAttention", crossForward<false>},
    {"embeddingSum", [](Call& call) {
       const Index tableRows = call.extent();
       const Weights table = call.weights(tableRows, call.extent(1), "the table");
       const Index rows = call.extent(), perRow = call.extent(1), size = times(rows, table.width);
       const int32_t* ids = call.indices(rows * perRow, tableRows, "ids");
       const float* base = call.optionalFloats(size, "the base");
       embeddingSum(table, ids, rows, perRow, base, call.output(size));
     }},
    {"targetLogProbs", [](Call& call) {
       const Rows logits = call.rows("logits");
       const int32_t* targets = call.indices(logits.count, logits.width, "targets");
       targetLogProbs(logits, targets, call.output(logits.count));
     }},
    {"softmaxEntropy", [](Call& call) {
       const Rows logits = call.rows("logits");
       softmaxEntropy(logits, call.output(logits.count));
     }},
    {nullptr, nullptr},
};

const Binding GRADIENT_BINDINGS[] = {
    {"linearBackward", [](Call& call) {
       const Linear op = readLinear(call, BACKWARD);
       const float* dy = call.floats(times(op.rows, op.outputs), "dy");
       float* dx = call.output(op.rows * op.inputs);
       if (call.flag()) return linearBackward(op, dy, dx, nullptr);
       std::vector<float*> dWeights;
       for (const Linear::Weight& weight : op.weights) dWeights.push_back(call.output(weight.outputs * op.inputs));
       linearBackward(op, dy, dx, dWeights.data());
     }},
    {"rmsNormBackward", [](Call& call) {
       const Rows x = call.rows("x");
       const float *weight = call.floats(x.width, "the weight"), epsilon = call.number();
       const float* dy = call.floats(x.size(), "dy");
       float* dx = call.output(x.size());
       rmsNormBackward(x, weight, epsilon, dy, dx, call.output(x.width));
     }},
    {"swigluBackward", [](Call& call) {
       const Rows x = call.rows("the input");
       require(x.width % 2 == 0, "the width must be even");
       const float* dy = call.floats(x.size() / 2, "dy");
       swigluBackward(x, dy, call.output(x.size()));
     }},
    {"feedForwardBackward", [](Call& call) {
       const FeedForward op = readFeedForward(call, BACKWARD);
       const float* saved = call.floats(times(op.rows, op.k, 2 * op.hidden), "the saved values");
       const float* dy = call.floats(op.rows * op.width, "dy");
       float* dx = call.output(op.rows * op.width);
       if (call.flag()) {
         float* dMixture = op.chosen ? call.output(op.rows * op.k) : nullptr;
         return feedForwardBackward(op, saved, dy, {dx, nullptr, nullptr, nullptr, dMixture, nullptr});
       }
       const auto stack = [&]() -> Buffer& { return call.sparseOutput(op.experts, op.width * op.hidden); };
       Buffer &gate = stack(), &up = stack(), &down = stack();
       float* dMixture = op.chosen ? call.output(op.rows * op.k) : nullptr;
       feedForwardBackward(op, saved, dy, {dx, gate.data, up.data, down.data, dMixture, gate.live.data()});
       up.live = down.live = gate.live;
     }},
    {"attentionBackward", [](Call& call) {
       Heads op = readHeads(call);
       const int32_t* firstKey = readFirstKey(call, op.rows, 0);
       op.bfloat16 = call.flag();
       const Index size = op.rows * op.queryWidth();
       const float *y = call.floats(size, "y"), *logSums = call.floats(op.heads * op.rows, "the saved sums");
       const float* dy = call.floats(size, "dy");
       attentionBackward(op, firstKey, y, logSums, dy, call.output(op.rows * op.width()));
     }},
    {"mixtureWeightsBackward", [](Call& call) {
       const Rows y = call.rows("y");
       const Index experts = call.extent(1);
       const int32_t* chosen = call.indices(y.size(), experts, "chosen");
       const float* dy = call.floats(y.size(), "dy");
       mixtureWeightsBackward(y, chosen, experts, dy, call.output(times(y.count, experts)));
     }},
    {"balancePenalty", [](Call& call) {
       const Rows logits = call.rows("logits");
       const float* shares = call.floats(logits.count, "shares");
       *call.output(1) = balancePenalty(logits, shares);
     }},
    {"balancePenaltyBackward", [](Call& call) {
       const Rows logits = call.rows("logits");
       const float *shares = call.floats(logits.count, "shares"), dy = *call.floats(1, "dy");
       balancePenaltyBackward(logits, shares, dy, call.output(logits.size()));
     }},
    {"patchMaxBackward", [](Call& call) {
       const Patches op = readPatches(call);
       const float *y = call.floats(op.count * op.width, "y"), *dy = call.floats(op.count * op.width, "dy");
       patchMaxBackward(op, y, dy, call.output(op.offsets[op.count] * op.width));
     }},
    {"poolAttentionBackward", crossBackward<true>},
    {"spreadAttentionBackward", crossBackward<false>},
    {"embeddingSumBackward", [](Call& call) {
       const Rows dy = call.rows("dy");
       const Index tableRows = call.extent(), perRow = call.extent(1);
       const int32_t* ids = call.indices(dy.count * perRow, tableRows, "ids");
       Buffer& dTable = call.sparseOutput(tableRows, dy.width);
       embeddingSumBackward(dy, ids, perRow, tableRows, dTable.data, dTable.live.data());
     }},
    {"crossEntropy", [](Call& call) {
       const Rows logits = call.rows("logits");
       const int32_t* targets = call.indices(logits.count, logits.width, "targets");
       const double scale = call.number();
       *call.output(1) = crossEntropy(logits, targets, scale);
     }},
    {"crossEntropyBackward", [](Call& call) {
       const Rows logits = call.rows("logits");
       const int32_t* targets = call.indices(logits.count, logits.width, "targets");
       const double scale = call.number(), dy = *call.floats(1, "dy");
       crossEntropyBackward(logits, targets, scale * dy, call.output(logits.size()));
     }},
    {nullptr, nullptr},
};

}  // namespace emoe
