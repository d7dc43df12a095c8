// SwiGLU blocks, dense or as a mixture of experts. A slot is one choice of one row; slots are sorted by expert, so each
// expert works on one run of them. With enough rows, a task takes its rows through the whole block and the hidden
// values never leave its cache. Otherwise tasks also divide the columns, in two phases. Both ways round alike.
#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "products.h"
#include "threads.h"

namespace emoe {
namespace {

/** Rows and hidden columns worked on at once. The scratch stride is an odd number of cache lines. */
constexpr Index TILE_ROWS = 192, CHUNK = 192, CHUNK_STRIDE = 208;
/** The backward pass divides hidden columns only at multiples of this. */
constexpr Index GRANULE = 64;
/** The depth of the weight gradients' products. */
constexpr Index BLOCK_SLOTS = 256;

struct ExpertTile {
  Index expert;
  Range slots, columns;
};

template <class Body>
void eachChunk(Range range, Index size, Body body) {
  for (Index i = range.begin; i < range.end; i += size) body(Range{i, lesser(range.end, i + size)});
}

/** Which slots each expert has. */
struct Dispatch {
  const FeedForward& op;
  const Index slots = op.rows * op.k;
  std::vector<Index> starts = std::vector<Index>(op.experts + 1);
  /** From slot to index in `chosen`, and back. Empty for a dense block. */
  std::vector<int32_t> choiceOf, slotOf;
  /** The cost of one of the block's three products. */
  double cycles = 0;

  explicit Dispatch(const FeedForward& op) : op(op) {
    if (op.chosen) {
      choiceOf.resize(slots);
      slotOf.resize(slots);
      for (Index i = 0; i < slots; i++) slotOf[i] = starts[op.chosen[i] + 1]++;
      for (Index e = 0; e < op.experts; e++) starts[e + 1] += starts[e];
      for (Index i = 0; i < slots; i++) choiceOf[slotOf[i] += starts[op.chosen[i]]] = i;
    } else {
      starts[1] = slots;
    }
    for (Index e = 0; e < op.experts; e++) cycles += cyclesOf(of(e));
  }

  Range of(Index expert) const { return {starts[expert], starts[expert + 1]}; }
  double cyclesOf(Range run) const { return run.size() ? productCycles(run.size(), op.width, op.hidden) : 0; }
  /** An expert's gate or up matrix, and its down matrix, from some element on. */
  Weights inward(const Weights& stack, Index expert, Index unit, Index channel = 0) const {
    return stack.from(expert * op.hidden + unit, channel);
  }
  Weights outward(Index expert, Index channel, Index unit) const {
    return op.down.from(expert * op.width + channel, unit);
  }

  /** Tiles of similar cost over a result with one row per slot, however unevenly the experts are loaded. */
  std::vector<ExpertTile> tiles(Index columns, double jobCycles) const {
    std::vector<ExpertTile> result;
    const Index pieces = tasksFor(jobCycles);
    for (Index e = 0; e < op.experts; e++) {
      const Range run = of(e);
      if (run.size() == 0) continue;
      const Grid grid(run.size(), columns, pieces * cyclesOf(run) / cycles, 2 * TILE_ROWS);
      for (Index tile = 0; tile < grid.size(); tile++) {
        const Range rows = grid.rows(tile);
        result.push_back({e, {run.begin + rows.begin, run.begin + rows.end}, grid.columns(tile)});
      }
    }
    return result;
  }

  /** Adds up each row's slots, weighted or not. */
  void combine(const float* bySlot, const float* weights, const float* base, float* y) const {
    const Index width = op.width, k = op.k;
    parallelRows(op.rows, width * (k + 2) / 4.0, [&](Index row) {
      startFrom(base, row * width, y + row * width, width);
      for (Index i = row * k; i < (row + 1) * k; i++) {
        addScaled(bySlot + slotOf[i] * width, weights ? weights[i] : 1, y + row * width, width);
      }
    });
  }
};

/** The rows of `source` [rows, width] that some slots stand for, gathered if they are not already a run. */
struct SlotRows {
  const Scratch gathered;
  Matrix matrix;

  SlotRows(const Dispatch& dispatch, const float* source, Range slots)
      : gathered(dispatch.op.chosen ? slots.size() * (dispatch.op.width + 16) : 0) {
    const Index width = dispatch.op.width, k = dispatch.op.k, stride = width + 16;
    if (!dispatch.op.chosen) {
      matrix = {source + slots.begin * width, width};
      return;
    }
    for (Index i = 0; i < slots.size(); i++) {
      copy(source + dispatch.choiceOf[slots.begin + i] / k * width, gathered.data + i * stride, width);
    }
    matrix = {gathered.data, stride};
  }
};

struct ForwardPass {
  const FeedForward& op;
  const Dispatch& dispatch;
  const float* residual;
  float *output, *saved;
  const Method method = methodFor(op.rows, op.bfloat16, op.rowwise);

  Product project(const Weights& stack, const ExpertTile& tile, Matrix x, float* to, Index toRow) const {
    const Weights weights = dispatch.inward(stack, tile.expert, tile.columns.begin);
    return {tile.slots.size(), tile.columns.size(), op.width, x, {weights, true}, to, toRow, method};
  }

  /** The hidden values of one chunk of columns. */
  void activate(const ExpertTile& tile, Matrix x, float* hidden, Index hiddenRow, const Product* next) const {
    const Index rows = tile.slots.size(), stride = saved ? 2 * op.hidden : 2 * CHUNK + 16;
    const Scratch unsaved(saved ? 0 : rows * stride);
    float* gate = saved ? saved + tile.slots.begin * stride + tile.columns.begin : unsaved.data;
    float* up = gate + (saved ? op.hidden : CHUNK);
    const Product upward = project(op.up, tile, x, up, stride);
    multiply(project(op.gate, tile, x, gate, stride), &upward);
    multiply(upward, next);
    for (Index i = 0; i < rows; i++) {
      applyGate(gate + i * stride, up + i * stride, hidden + i * hiddenRow, tile.columns.size());
    }
  }

  /** What one chunk of hidden values adds to a tile of the output. */
  Product downward(const ExpertTile& tile, Range chunk, Matrix hidden) const {
    const Index offset = tile.slots.begin * op.width + tile.columns.begin;
    const Weights weights = dispatch.outward(tile.expert, tile.columns.begin, chunk.begin);
    const Product p{tile.slots.size(), tile.columns.size(), chunk.size(), hidden, {weights, true}, output + offset,
                    op.width, method};
    return chunk.begin == 0 && residual ? p.plus(residual + offset, op.width) : p.accumulating(chunk.begin > 0);
  }

  void runFused(Index tasks) const {
    parallelFor(tasks, 3 * dispatch.cycles, [&](Index task) {
      const Range slots = share(op.rows, tasks, task, 6);
      const Scratch hidden(slots.size() * CHUNK_STRIDE);
      eachChunk({0, op.hidden}, CHUNK, [&](Range chunk) {
        const Product down = downward({0, slots, {0, op.width}}, chunk, {hidden.data, CHUNK_STRIDE});
        activate({0, slots, chunk}, {op.x + slots.begin * op.width, op.width}, hidden.data, CHUNK_STRIDE, &down);
        multiply(down);
      });
    });
  }

  void runInPhases() const {
    const Block hidden(dispatch.slots * op.hidden);
    std::vector<ExpertTile> tiles = dispatch.tiles(op.hidden, 2 * dispatch.cycles);
    parallelFor(tiles.size(), 2 * dispatch.cycles, [&](Index i) {
      const Index expert = tiles[i].expert;
      const Range slots = tiles[i].slots, columns = tiles[i].columns;
      const SlotRows x(dispatch, op.x, slots);
      for (Index begin = columns.begin; begin < columns.end; begin += CHUNK) {
        const Index end = lesser(columns.end, begin + CHUNK);
        const Product next = project(op.gate, {expert, slots, {end, columns.end}}, x.matrix, nullptr, 0);
        float* target = hidden.data + slots.begin * op.hidden + begin;
        activate({expert, slots, {begin, end}}, x.matrix, target, op.hidden, &next);
      }
    });
    tiles = dispatch.tiles(op.width, dispatch.cycles);
    const Index step = method == Method::streaming ? op.hidden : CHUNK;
    parallelFor(tiles.size(), dispatch.cycles, [&](Index i) {
      const Matrix rows{hidden.data + tiles[i].slots.begin * op.hidden, op.hidden};
      eachChunk({0, op.hidden}, step, [&](Range chunk) {
        const Product next = downward(tiles[i], {chunk.end, lesser(op.hidden, chunk.end + step)}, rows);
        multiply(downward(tiles[i], chunk, rows.from(0, chunk.begin)), &next);
      });
    });
  }
};

/** A run of one expert's slots, with its own sums for the three weight gradients. */
struct GradientPart {
  Index expert;
  Range slots;
  float *gate, *up, *down;
};

struct BackwardPass {
  const FeedForward& op;
  const Dispatch& dispatch;
  const float *saved, *dy;
  /** [slots, width] */
  float* dInput;
  /** [slots, granules]: shares of each mixture weight's gradient. */
  float* dMixture;
  const Index granules = ceilDiv(op.hidden, GRANULE);
  const Method method = tiledIn(op.bfloat16);

  /** Replaces the gradient of the hidden values by the values themselves, and writes those of gate and up. */
  void throughGate(Index slot, Range chunk, float* hidden, float* dGate, float* dUp) const {
    const float *gate = saved + slot * 2 * op.hidden + chunk.begin, *up = gate + op.hidden;
    const float weight = op.chosen ? op.mixture[dispatch.choiceOf[slot]] : 1;
    for (Index start = 0; start < chunk.size(); start += GRANULE) {
      Vec byWeight{};
      eachVector(lesser(GRANULE, chunk.size() - start), VECTOR_BODY(j, at) {
        const Index i = start + j;
        __builtin_prefetch(gate + 4 * op.hidden + i);
        __builtin_prefetch(up + 4 * op.hidden + i);
        const Gated gated(at.load(gate + i), at.load(up + i));
        const Vec unweighted = at.load(hidden + i), dHidden = unweighted * weight;
        byWeight = fma(unweighted, gated.value, byWeight);
        at.store(hidden + i, gated.value * weight);
        at.store(dGate + i, dHidden * gated.byGate);
        at.store(dUp + i, dHidden * gated.byUp);
      });
      if (op.chosen) dMixture[slot * granules + (chunk.begin + start) / GRANULE] = sumLanes(byWeight);
    }
  }

  Product toInput(const Weights& stack, const ExpertTile& tile, Range chunk, Matrix gradient) const {
    const Weights weights = dispatch.inward(stack, tile.expert, chunk.begin, tile.columns.begin);
    return {tile.slots.size(), tile.columns.size(), chunk.size(), gradient, {weights, false},
            dInput + tile.slots.begin * op.width + tile.columns.begin, op.width, method};
  }

  /** What one chunk of the gradients of gate and up adds to a tile of the input's gradient. */
  void addToInput(const ExpertTile& tile, Range chunk, Matrix dGate, Matrix dUp) const {
    const Product fromUp = toInput(op.up, tile, chunk, dUp).accumulating();
    const Product next = toInput(op.gate, tile, {chunk.end, lesser(op.hidden, chunk.end + CHUNK)}, dGate);
    multiply(toInput(op.gate, tile, chunk, dGate).accumulating(chunk.begin > 0), &fromUp);
    multiply(fromUp, &next);
  }

  /** The weight gradients of some hidden columns. Without `dGateUp` to fill, it goes on to the input's gradient. */
  void run(const GradientPart& part, Range columns, float* dGateUp) const {
    const Index width = op.width, blocks = ceilDiv(part.slots.size(), BLOCK_SLOTS);
    for (Index block = 0; block < blocks; block++) {
      const Range within = share(part.slots.size(), blocks, block);
      const Range slots{part.slots.begin + within.begin, part.slots.begin + within.end};
      const Index rows = slots.size(), plane = rows * CHUNK_STRIDE, stride = dGateUp ? 2 * op.hidden : CHUNK_STRIDE;
      const SlotRows x(dispatch, op.x, slots), dOutput(dispatch, dy, slots);
      const Scratch scratch(plane * (dGateUp ? 1 : 3));
      float* const hidden = scratch.data;
      const auto toHidden = [&](Range chunk) {
        const Weights weights = dispatch.outward(part.expert, 0, chunk.begin);
        return Product{rows, chunk.size(), width, dOutput.matrix, {weights, false}, hidden, CHUNK_STRIDE, method};
      };
      eachChunk(columns, CHUNK, [&](Range chunk) {
        float* dGate = dGateUp ? dGateUp + slots.begin * stride + chunk.begin : hidden + plane;
        float* dUp = dGate + (dGateUp ? op.hidden : plane);
        multiply(toHidden(chunk));
        for (Index i = 0; i < rows; i++) {
          throughGate(slots.begin + i, chunk, hidden + i * CHUNK_STRIDE, dGate + i * stride, dUp + i * stride);
        }
        if (part.gate) {
          const Index size = chunk.size(), offset = chunk.begin * width;
          const Matrix values{hidden, CHUNK_STRIDE};
          const Product sums[] = {
              {width, size, rows, dOutput.matrix.transposed(), values, part.down + chunk.begin, op.hidden, method},
              {size, width, rows, {dGate, 1, stride}, x.matrix, part.gate + offset, width, method},
              {size, width, rows, {dUp, 1, stride}, x.matrix, part.up + offset, width, method}};
          const Product next = toHidden({chunk.end, columns.end});
          for (const Product& sum : sums) multiply(sum.accumulating(block > 0), &sum == sums + 2 ? &next : nullptr);
        }
        if (!dGateUp) addToInput({part.expert, slots, {0, width}}, chunk, {dGate, stride}, {dUp, stride});
      });
    }
  }

  void runInPhases(const std::vector<GradientPart>& parts) const {
    const Index stride = 2 * op.hidden, threads = threadsFor(4 * dispatch.cycles);
    const Block dGateUp(dispatch.slots * stride);
    const double wanted = threads == 1 ? 1 : greater(4 * threads, tasksFor(4 * dispatch.cycles));
    std::vector<std::pair<const GradientPart*, Range>> tasks;
    for (const GradientPart& part : parts) {
      const double fraction = dispatch.cyclesOf(part.slots) / dispatch.cycles;
      const Index pieces = std::clamp<Index>(wanted * fraction + 0.7, 1, granules);
      for (Index i = 0; i < pieces; i++) tasks.push_back({&part, share(op.hidden, pieces, i, GRANULE)});
    }
    parallelFor(tasks.size(), 4 * dispatch.cycles, [&](Index i) {
      run(*tasks[i].first, tasks[i].second, dGateUp.data);
    });
    const std::vector<ExpertTile> tiles = dispatch.tiles(op.width, 2 * dispatch.cycles);
    parallelFor(tiles.size(), 2 * dispatch.cycles, [&](Index i) {
      const Matrix rows{dGateUp.data + tiles[i].slots.begin * stride, stride};
      eachChunk({0, op.hidden}, CHUNK, [&](Range chunk) {
        addToInput(tiles[i], chunk, rows.from(0, chunk.begin), rows.from(0, op.hidden + chunk.begin));
      });
    });
  }
};

}  // namespace

void feedForward(const FeedForward& op, const float* residual, float* y, float* saved) {
  if (!saved && suitsFewRows(op)) return feedForwardFewRows(op, residual, y);
  const Dispatch dispatch(op);
  if (op.chosen) {
    const Block bySlot(dispatch.slots * op.width);
    ForwardPass{op, dispatch, nullptr, bySlot.data, saved}.runInPhases();
    return dispatch.combine(bySlot.data, op.mixture, residual, y);
  }
  const ForwardPass pass{op, dispatch, residual, y, saved};
  const Index threads = threadsFor(3 * dispatch.cycles);
  if (op.rows >= threads * TILE_ROWS && !op.rowwise) pass.runFused(roundUp(ceilDiv(op.rows, TILE_ROWS), threads));
  else pass.runInPhases();
}

void feedForwardBackward(const FeedForward& op, const float* saved, const float* dy, const FeedForwardGradients& d) {
  const Dispatch dispatch(op);
  const Index size = op.width * op.hidden;
  // Only the shape decides into how many parts an expert's sums are cut, so the thread count cannot change them.
  const auto partsOf = [&](Index e) {
    return std::clamp<Index>(dispatch.of(e).size() / greater(256, 4 * op.width), 1, 16);
  };
  Index extraParts = 0;
  for (Index e = 0; e < op.experts && d.gate; e++) extraParts += partsOf(e) - 1;
  const Block partials(extraParts * 3 * size);
  float* unused = partials.data;
  std::vector<GradientPart> parts;
  std::vector<PartialSums> sums;
  for (Index e = 0; e < op.experts; e++) {
    const Range run = dispatch.of(e);
    if (d.live) d.live[e] = run.size() > 0;
    if (run.size() == 0) continue;
    if (!d.gate) {
      parts.push_back({e, run, nullptr, nullptr, nullptr});
      continue;
    }
    const Index count = partsOf(e);
    float* totals[] = {d.gate + e * size, d.up + e * size, d.down + e * size};
    for (int i = 0; i < 3 && count > 1; i++) sums.push_back({totals[i], unused + i * size, size, count - 1, 3 * size});
    for (Index i = 0; i < count; i++) {
      const Range within = share(run.size(), count, i), slots{run.begin + within.begin, run.begin + within.end};
      if (i == 0) {
        parts.push_back({e, slots, totals[0], totals[1], totals[2]});
      } else {
        parts.push_back({e, slots, unused, unused + size, unused + 2 * size});
        unused += 3 * size;
      }
    }
  }

  const Index granules = ceilDiv(op.hidden, GRANULE), routed = op.chosen ? dispatch.slots : 0;
  const Block bySlot(routed * op.width), dMixture(routed * granules);
  const BackwardPass pass{op, dispatch, saved, dy, op.chosen ? bySlot.data : d.x, dMixture.data};
  const Index threads = threadsFor(6 * dispatch.cycles), count = parts.size();
  if (threads == 1 || (!op.chosen && (count % threads == 0 || count >= 4 * threads))) {
    parallelFor(count, 6 * dispatch.cycles, [&](Index i) { pass.run(parts[i], {0, op.hidden}, nullptr); });
  } else {
    pass.runInPhases(parts);
  }
  addPartials(sums);
  if (!op.chosen) return;
  dispatch.combine(bySlot.data, nullptr, nullptr, d.x);
  for (Index slot = 0; slot < dispatch.slots; slot++) {
    float sum = 0;
    for (Index i = 0; i < granules; i++) sum += dMixture.data[slot * granules + i];
    d.mixture[dispatch.choiceOf[slot]] = sum;
  }
}

}  // namespace emoe
