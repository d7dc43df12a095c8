// Causal attention in tiles, with a running softmax. Scores are held transposed, [keys, queries], so each query has a
// lane of its own: the softmax needs no sums across lanes, and small heads still fill the vectors.
// Tiles start where a document does, so a document's result does not depend on where it lies in the batch.
#include "arrays.h"
#include "gemm.h"
#include "kernels.h"
#include "memory.h"
#include "threads.h"

namespace emoe {
namespace {

/** Queries in a tile, queries that share one copy of the keys, and keys in that copy. */
constexpr Index TILE = 32, SPAN = 256, KEY_BLOCK = 96;
/** So few queries over a cache are taken one by one. */
constexpr Index SINGLE_QUERIES = 4;

/** RoPE times `scale`, of one vector. A `direction` of -1 turns back, which is also the gradient. */
ALWAYS_INLINE Vec rotated(Vec x, Vec angles, float direction, float scale) {
  const Vec cos = shuffle<Evens<1>>(angles, angles), sin = shuffle<Odds<1>>(angles, angles);
  const Vec signs = (laneNumbers() & 1) == 0 ? splat(-direction) : splat(direction);
  return fma(x, cos, shuffle<Swapped<1>>(x, x) * sin * signs) * scale;
}

ALWAYS_INLINE void rotate(const float* x, const float* angles, float direction, float scale, float* y, Index size) {
  eachVector(size, VECTOR_BODY(i, at) {
    at.store(y + i, rotated(at.load(x + i), at.load(angles + i), direction, scale));
  });
}

struct Attention : Heads {
  const int32_t* firstKey;
  /** Rotated keys beside values, of which `past` rows come before the first query. Null if they are in `qkv`. */
  const float* cache = nullptr;
  Index past = 0;
  const Index padded = roundUp(size, LANES);
  const float scale = 1 / std::sqrt(float(size));
  const Method method = tiledIn(bfloat16);
  const Index perWord = bfloat16 ? bfloat16sPerWord() : 1;

  /** The operand of a product whose depth runs along its rows, or across them. In float32 it is `x` itself. */
  const float* along(const float* x, Index stride, Index count, Index depth, float* room) const {
    if (bfloat16) roundAlong(x, stride, count, depth, room);
    return bfloat16 ? room : x;
  }
  const float* across(const float* x, Index stride, Index count, Index depth, float* room) const {
    if (bfloat16) roundAcross(x, stride, count, depth, room);
    return bfloat16 ? room : x;
  }

  Index kvHeadOf(Index head) const { return head / (heads / kvHeads); }
  Range keysOf(Range queries) const { return {firstKey[queries.begin], past + queries.end}; }

  double cycles() const {
    double pairs = 0;
    for (Index row = 0; row < rows; row++) pairs += past + row - firstKey[row] + TILE;
    return pairs * heads * (size + 8) / LANES;
  }

  /** Runs of rows that see no key before their first, cut to at most `limit` rows. */
  std::vector<Range> documents(Index limit) const {
    std::vector<Range> result;
    for (Index row = 0; row < rows; row++) {
      if (row == 0 || firstKey[row] == past + row || result.back().size() == limit) result.push_back({row, row});
      result.back().end++;
    }
    return result;
  }

  /** Rotated and scaled, as [queries, padded]. */
  void readQueries(Index head, Range queries, float* q) const {
    for (Index row = queries.begin; row < queries.end; row++, q += padded) {
      const float *x = qkv + row * width() + head * size, *angles = rotation + row * size;
      eachVector(size, VECTOR_BODY(i, at) { store(q + i, rotated(at.load(x + i), at.load(angles + i), 1, scale)); });
    }
  }

  /** Both as [keys, padded]. In place, the rows of one head are far apart and would crowd a few cache sets. */
  void readKeys(Index kvHead, Range keys, float* k, float* v) const {
    for (Index row = keys.begin; row < keys.end; row++, k += padded, v += padded) {
      const float* key = (cache ? cache + row * cacheWidth() : qkv + row * width() + queryWidth()) + kvHead * size;
      if (cache) copy(key, k, size);
      else rotate(key, rotation + row * size, 1, 1, k, size);
      copy(key + kvHeads * size, v, size);
    }
  }

  /** Calls `body(tile, offset, keys)` for each tile of the span that sees keys of the block. */
  template <class Body>
  void eachTile(Range span, Range block, Body body) const {
    for (Index start = span.begin; start < span.end; start += TILE) {
      const Range tile{start, lesser(span.end, start + TILE)}, seen = keysOf(tile);
      Range keys{greater(seen.begin, block.begin), lesser(seen.end, block.end)};
      if (keys.size() <= 0) continue;
      keys.begin -= (keys.begin - block.begin) & (perWord - 1);
      body(tile, start - span.begin, keys);
    }
  }

  /** [keys, TILE] = rows [keys, padded] · tile [size, TILE] */
  void against(const float* keyRows, Index keys, const float* tile, Index queries, float* result) const {
    multiplyInCache({keys, roundUp(queries, LANES), size, {keyRows, padded}, Matrix{tile, TILE}, result, TILE, method});
  }

  /** tile [size, TILE] += rowsᵀ · weights [keys, TILE]. It uses up the weights. */
  void mix(const float* keyRows, Index keys, float* weights, Index queries, float* tile) const {
    const Index lanes = roundUp(queries, LANES);
    const Matrix factors{across(weights, TILE, lanes, keys, weights), TILE};
    multiplyInCache(Product{size, lanes, keys, {keyRows, 1, padded}, factors, tile, TILE, method}.accumulating());
  }

  /** Scores of a tile, with -∞ where a query may not look. */
  void score(const float* k, Range keys, const float* q, Range tile, float* scores) const {
    against(k, keys.size(), q, tile.size(), scores);
    for (Index lane = 0; lane < tile.size(); lane += LANES) {
      const Index row = tile.begin + lane, last = lesser(tile.end, row + LANES) - 1;
      const auto hide = [&](Index key, Ints hidden) {
        float* at = scores + (key - keys.begin) * TILE + lane;
        store(at, hidden ? splat(-INFINITY) : load(at));
      };
      const Ints own = laneNumbers() + int32_t(past + row);
      for (Index key = greater(keys.begin, past + row + 1); key < keys.end; key++) hide(key, own < int32_t(key));
      if (firstKey[last] <= keys.begin) continue;
      Ints first{};
      for (int i = 0; i < LANES; i++) first[i] = firstKey[lesser(last, row + i)];
      for (Index key = keys.begin; key < lesser(keys.end, firstKey[last]); key++) hide(key, first > int32_t(key));
    }
  }

  /** From [span, padded] to one [size, TILE] per tile, `padded * TILE` apart. */
  void toTiles(const float* byRow, Index count, float* tiles) const {
    for (Index i = 0; i < count; i += TILE) {
      float* tile = tiles + i * padded;
      transposePadded(byRow + i * padded, padded, lesser(TILE, count - i), size, tile, TILE);
      across(tile, TILE, lesser(TILE, count - i), size, tile);
    }
  }

  void fromTiles(const float* tiles, Index count, float* byRow) const {
    for (Index i = 0; i < count; i += TILE) {
      const Index queries = roundUp(lesser(TILE, count - i), LANES);
      transposePadded(tiles + i * padded, TILE, size, queries, byRow + i * padded, padded);
    }
  }

  /** Turns one vector of queries' scores into weights, and rescales their earlier sums to the new maximum. */
  void softmaxStep(float* scores, Index keys, float* peaks, float* totals, float* output) const {
    const Vec before = load(peaks);
    Vec peak = before, other = before;
    for (Index key = 0; key < keys; key++) other = std::exchange(peak, max(other, load(scores + key * TILE)));
    peak = max(peak, other);
    Vec total{};
    for (Index key = 0; key < keys; key++) {
      const Vec weight = exp(load(scores + key * TILE) - peak);
      store(scores + key * TILE, weight);
      total += weight;
    }
    const Vec shrink = exp(before - peak);
    for (Index i = 0; i < size; i++) store(output + i * TILE, load(output + i * TILE) * shrink);
    store(peaks, peak);
    store(totals, fma(load(totals), shrink, total));
  }

  void forwardSpan(Index head, Range span, float* y, float* logSums) const {
    const Index count = span.size(), room = roundUp(count, TILE), plane = room * padded;
    const Scratch byRow(plane), q(plane), output(plane), peaks(room), totals(room);
    const Scratch k(KEY_BLOCK * padded), v(KEY_BLOCK * padded), scores(KEY_BLOCK * TILE);
    readQueries(head, span, byRow.data);
    toTiles(byRow.data, count, q.data);
    setAll(output.data, 0, plane);
    setAll(peaks.data, -3e38f, room);
    setAll(totals.data, 0, room);
    const Range seen = keysOf(span);
    for (Index start = seen.begin; start < seen.end; start += KEY_BLOCK) {
      const Range block{start, lesser(seen.end, start + KEY_BLOCK)};
      readKeys(kvHeadOf(head), block, k.data, v.data);
      along(k.data, padded, block.size(), size, k.data);
      across(v.data, padded, size, block.size(), v.data);
      eachTile(span, block, [&](Range tile, Index offset, Range keys) {
        const Index skipped = (keys.begin - start) * padded;
        float* sums = output.data + offset * padded;
        score(k.data + skipped, keys, q.data + offset * padded, tile, scores.data);
        for (Index i = 0; i < tile.size(); i += LANES) {
          softmaxStep(scores.data + i, keys.size(), peaks.data + offset + i, totals.data + offset + i, sums + i);
        }
        mix(v.data + skipped / perWord, keys.size(), scores.data, tile.size(), sums);
      });
    }
    fromTiles(output.data, count, byRow.data);
    for (Index i = 0, row = span.begin; i < count; i++, row++) {
      setScaled(byRow.data + i * padded, 1 / totals.data[i], y + row * queryWidth() + head * size, size);
      if (logSums) logSums[head * rows + row] = peaks.data[i] + std::log(totals.data[i]);
    }
  }

  void forward(float* y, float* logSums) const {
    const std::vector<Range> spans = documents(SPAN);
    parallelFor(spans.size() * heads, cycles(), [&](Index i) { forwardSpan(i % heads, spans[i / heads], y, logSums); });
  }

  /** Writes the gradient of the span's queries, and adds to those of the keys and values they see. */
  void backwardSpan(Index head, Range span, const float* y, const float* logSums, const float* dy, float* dQkv) const {
    const Index count = span.size(), room = roundUp(count, TILE), plane = room * padded, kvHead = kvHeadOf(head);
    const Scratch qRows(plane), dyRows(plane), q(plane), dOutput(plane), dq(plane), shifts(room), means(room);
    const Scratch k(KEY_BLOCK * padded), v(KEY_BLOCK * padded), dk(KEY_BLOCK * padded), dv(KEY_BLOCK * padded);
    const Scratch weights(KEY_BLOCK * TILE), dScores(KEY_BLOCK * TILE);
    const Scratch keyRoom(KEY_BLOCK * padded), factorRoom(KEY_BLOCK * TILE);
    readQueries(head, span, qRows.data);
    setAll(shifts.data, 0, room);
    setAll(means.data, 0, room);
    for (Index i = 0, row = span.begin; i < count; i++, row++) {
      const Index offset = row * queryWidth() + head * size;
      eachVector(size, VECTOR_BODY(j, at) { store(dyRows.data + i * padded + j, at.load(dy + offset + j)); });
      shifts.data[i] = logSums[head * rows + row];
      means.data[i] = dot(dy + offset, y + offset, size);
    }
    toTiles(qRows.data, count, q.data);
    toTiles(dyRows.data, count, dOutput.data);
    across(qRows.data, padded, padded, count, qRows.data);
    across(dyRows.data, padded, padded, count, dyRows.data);
    setAll(dq.data, 0, plane);

    const Range seen = keysOf(span);
    for (Index start = seen.begin; start < seen.end; start += KEY_BLOCK) {
      const Range block{start, lesser(seen.end, start + KEY_BLOCK)};
      readKeys(kvHead, block, k.data, v.data);
      const float* keysAcross = across(k.data, padded, size, block.size(), keyRoom.data);
      along(k.data, padded, block.size(), size, k.data);
      along(v.data, padded, block.size(), size, v.data);
      setAll(dk.data, 0, block.size() * padded);
      setAll(dv.data, 0, block.size() * padded);
      eachTile(span, block, [&](Range tile, Index offset, Range keys) {
        const Index skipped = (keys.begin - start) * padded, at = offset * padded, queries = tile.size();
        score(k.data + skipped, keys, q.data + at, tile, weights.data);
        against(v.data + skipped, keys.size(), dOutput.data + at, queries, dScores.data);
        for (Index lane = 0; lane < queries; lane += LANES) {
          const Vec shift = load(shifts.data + offset + lane), mean = load(means.data + offset + lane);
          float *p = weights.data + lane, *ds = dScores.data + lane;
          for (Index left = keys.size(); left > 0; left--, p += TILE, ds += TILE) {
            const Vec weight = exp(load(p) - shift);
            store(p, weight);
            store(ds, weight * (load(ds) - mean));
          }
        }
        const auto addToKeys = [&](const float* factors, const float* byRow, float* sums) {
          const Matrix a{along(factors, TILE, keys.size(), queries, factorRoom.data), TILE};
          const Matrix b{byRow + at / perWord, padded};
          multiplyInCache(Product{keys.size(), padded, queries, a, b, sums + skipped, padded, method}.accumulating());
        };
        addToKeys(weights.data, dyRows.data, dv.data);
        addToKeys(dScores.data, qRows.data, dk.data);
        mix(keysAcross + skipped / perWord, keys.size(), dScores.data, queries, dq.data + at);
      });
      for (Index i = 0, row = start; row < block.end; i += padded, row++) {
        float* dKey = dQkv + row * width() + queryWidth() + kvHead * size;
        rotate(dk.data + i, rotation + row * size, -1, 1, dk.data + i, size);
        addScaled(dk.data + i, 1, dKey, size);
        addScaled(dv.data + i, 1, dKey + kvHeads * size, size);
      }
    }
    fromTiles(dq.data, count, qRows.data);
    for (Index i = 0, row = span.begin; i < count; i++, row++) {
      rotate(qRows.data + i * padded, rotation + row * size, -1, scale, dQkv + row * width() + head * size, size);
    }
  }
};

}  // namespace

void attention(const Heads& op, const int32_t* firstKey, float* y, float* logSums) {
  Attention{op, firstKey}.forward(y, logSums);
}

void attentionBackward(const Heads& op, const int32_t* firstKey, const float* y, const float* logSums, const float* dy,
                       float* dQkv) {
  const Attention pass{op, firstKey};
  const std::vector<Range> documents = pass.documents(op.rows);
  const Index group = op.heads / op.kvHeads;
  // A task owns the keys and values of one head in one document, so their sums have a fixed order.
  parallelFor(documents.size() * op.kvHeads, 2.5 * pass.cycles(), [&](Index task) {
    const Range document = documents[task / op.kvHeads];
    const Index kvHead = task % op.kvHeads;
    for (Index row = document.begin; row < document.end; row++) {
      float* dKey = dQkv + row * op.width() + op.queryWidth() + kvHead * op.size;
      setAll(dKey, 0, op.size);
      setAll(dKey + op.kvHeads * op.size, 0, op.size);
    }
    for (Index head = kvHead * group; head < (kvHead + 1) * group; head++) {
      for (Index start = document.begin; start < document.end; start += SPAN) {
        pass.backwardSpan(head, {start, lesser(document.end, start + SPAN)}, y, logSums, dy, dQkv);
      }
    }
  });
}

void writeCacheRows(const Heads& op, float* rows) {
  const Index half = op.kvHeads * op.size;
  parallelRows(op.rows, half, [&](Index row) {
    const float* kv = op.qkv + row * op.width() + op.queryWidth();
    float* target = rows + row * 2 * half;
    for (Index i = 0; i < half; i += op.size) rotate(kv + i, op.rotation + row * op.size, 1, 1, target + i, op.size);
    copy(kv + half, target + half, half);
  });
}

void cachedAttention(const Heads& op, const int32_t* firstKey, const float* cache, Index cacheRows, float* y) {
  const Attention pass{op, firstKey, cache, cacheRows - op.rows};
  if (op.rows > SINGLE_QUERIES) return pass.forward(y, nullptr);
  Rows seen[SINGLE_QUERIES];
  for (Index row = 0; row < op.rows; row++) {
    const Range keys = pass.keysOf({row, row + 1});
    seen[row] = {keys.size(), op.cacheWidth(), cache + keys.begin * op.cacheWidth()};
  }
  stepAttention(op, seen, y);
}

void rotateQueries(const Heads& op, float* q) {
  const float scale = Attention{op, nullptr}.scale;
  for (Index row = 0; row < op.rows; row++) {
    for (Index i = 0; i < op.queryWidth(); i += op.size, q += op.size) {
      rotate(op.qkv + row * op.width() + i, op.rotation + row * op.size, 1, scale, q, op.size);
    }
  }
}

}  // namespace emoe
