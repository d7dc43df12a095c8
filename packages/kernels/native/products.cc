#include "products.h"

#include "arrays.h"
#include "kernels.h"
#include "memory.h"
#include "threads.h"

namespace emoe {
namespace {

/** A shorter task would spend too much of its time on packing. */
constexpr double CYCLES_PER_TASK = 6e4;

/** A small weight gradient (A is transposed) over many rows is summed in parts. Only the shape decides how many. */
Index depthParts(const Product& p) {
  if (p.a.column == 1 || p.cRow != p.n || p.m * p.n > 256 * 256) return 1;
  return std::clamp<Index>(p.k / greater(256, 4 * lesser(p.m, p.n)), 1, 16);
}

struct ProductTask {
  /** The product, or the first of a chain. */
  Index first, count;
  Range rows, columns, depth;
  /** Where a later part of the depth goes instead of C. */
  float* partial;
  /** How far down the batch's rows the task's data lies, from 0 to 1. */
  float position;
};

void runProductTask(const ProductTask& task, const std::vector<Product>& products) {
  for (Index i = task.first; i < task.first + task.count; i++) {
    Product p = products[i];
    if (task.count == 1) {
      p.k = task.depth.size();
      p.a = p.a.from(0, task.depth.begin);
      p.b = p.b.from(task.depth.begin, 0);
    }
    if (task.partial) {
      p.c = task.partial;
      p.addend = nullptr;
    }
    multiply(p.part(task.rows, task.columns));
  }
}

/** With few rows, a thread gets the same outputs every time, so that it finds their weights in its own cache. */
void streamLinear(const Linear& op, const float* residual, float residualScale, float* y) {
  const double cycles = streamingCycles(op.rows, op.outputs, op.inputs, op.weights[0].values.dtype);
  const Index parts = threadsFor(cycles) * (cycles > 1e6 ? 4 : 1);
  const Linear::Weight* const weights = op.weights.data();
  const Product all{op.rows, op.outputs, op.inputs, {op.x, op.inputs}, {weights->values, true}, y, op.outputs,
                    Method::streaming};
  const bool byRows = op.rows >= parts * STREAMING_ROWS;
  parallelFor(parts, cycles, [=](Index part) {
    const Range rows = byRows ? share(all.m, parts, part) : Range{0, all.m};
    const Range wanted = byRows ? Range{0, all.n} : share(all.n, parts, part, 16);
    Index first = 0;
    for (const Linear::Weight* weight = weights; first < wanted.end; first += weight++->outputs) {
      const Range own{greater(first, wanted.begin), lesser(first + weight->outputs, wanted.end)};
      if (own.size() <= 0) continue;
      Product piece = all.plus(residual, all.n, residualScale).part(rows, own);
      piece.b.stored = weight->values.from(own.begin - first);
      multiplyStreaming(piece);
    }
  });
}

}  // namespace

double productCycles(Index m, Index n, Index k) { return double(n) * k * (m + 8) / (2 * LANES); }

double streamingCycles(Index m, Index n, Index k, Dtype dtype) {
  return double(n) * k * (bytesPer(dtype) / 24.0 + m / (2.0 * LANES));
}

Index tasksFor(double cycles) {
  const Index threads = threadsFor(cycles);
  if (threads == 1) return 1;
  // Cores seldom run equally fast, and the faster can take over only whole tasks.
  return threads * std::clamp<Index>(cycles / threads / CYCLES_PER_TASK, 1, 8);
}

Grid::Grid(Index m, Index n, double pieces, Index maxRows) : m(m), n(n) {
  while (m / rowParts > maxRows) rowParts *= 2;
  while (size() * 1.4 < pieces) {
    const Index rows = m / rowParts, columns = n / columnParts;
    if (rows < 384 && columns >= 128) columnParts *= 2;
    else if (rows >= 48) rowParts *= 2;
    else break;
  }
}

void addPartials(const std::vector<PartialSums>& sums) {
  double cycles = 0;
  for (const PartialSums& sum : sums) cycles += sum.size * sum.count / 3.0;
  const Index parts = tasksFor(cycles);
  parallelFor(parts, cycles, [&](Index part) {
    for (const PartialSums sum : sums) {
      const Range range = share(sum.size, parts, part, 16);
      float* total = sum.total + range.begin;
      eachVector(range.size(), VECTOR_BODY(i, at) {
        Vec value = at.load(total + i);
        for (Index j = 0; j < sum.count; j++) value += at.load(sum.partials + j * sum.stride + range.begin + i);
        at.store(total + i, value);
      });
    }
  });
}

void multiplyAll(const std::vector<Product>& products, Index chained) {
  const Index count = products.size();
  const auto partsOf = [&](Index i) { return chained > 1 && i < chained ? 1 : depthParts(products[i]); };
  double cycles = 0;
  Index partialFloats = 0;
  for (Index i = 0; i < count; i++) {
    const Product& p = products[i];
    cycles += productCycles(p.m, p.n, p.k);
    partialFloats += (partsOf(i) - 1) * p.m * p.n;
  }
  const Index wanted = tasksFor(cycles);
  if (wanted == 1 && partialFloats == 0) {
    for (const Product& p : products) multiply(p);
    return;
  }

  const Block partials(partialFloats);
  float* unused = partials.data;
  std::vector<ProductTask> tasks;
  std::vector<PartialSums> sums;
  for (Index i = 0, links = chained; i < count; i += links, links = 1) {
    const Product& p = products[i];
    const Index parts = partsOf(i), size = p.m * p.n;
    Index depth = 0;
    for (Index link = 0; link < links; link++) depth += products[i + link].k;
    const Grid grid(p.m, p.n, wanted * productCycles(p.m, p.n, depth) / cycles / parts);
    for (Index part = 0, total = parts * grid.size(); part < parts; part++) {
      for (Index tile = 0; tile < grid.size(); tile++) {
        tasks.push_back({i, links, grid.rows(tile), grid.columns(tile), share(p.k, parts, part, 16),
                         part ? unused + (part - 1) * size : nullptr, (part * grid.size() + tile + 0.5f) / total});
      }
    }
    if (parts > 1) sums.push_back({p.c, unused, size, parts - 1, size});
    unused += (parts - 1) * size;
  }
  std::sort(tasks.begin(), tasks.end(), [](const auto& a, const auto& b) { return a.position < b.position; });
  parallelFor(tasks.size(), cycles, [&](Index i) { runProductTask(tasks[i], products); });
  addPartials(sums);
}

void linear(const Linear& op, const float* residual, float residualScale, float* y) {
  const Method method = methodFor(op.rows, op.bfloat16, op.rowwise);
  if (method == Method::streaming) return streamLinear(op, residual, residualScale, y);
  std::vector<Product> products;
  products.reserve(op.weights.size());
  Index column = 0;
  for (const auto& [weight, outputs] : op.weights) {
    const Product p{op.rows, outputs, op.inputs, {op.x, op.inputs}, {weight, true}, y + column, op.outputs, method};
    products.push_back(residual ? p.plus(residual + column, op.outputs, residualScale) : p);
    column += outputs;
  }
  multiplyAll(products);
}

void linearBackward(const Linear& op, const float* dy, float* dx, float* const* dWeights) {
  const Index count = op.weights.size();
  const Method method = tiledIn(op.bfloat16);
  std::vector<Product> products, toWeights;
  for (Index i = 0, column = 0; i < count; i++) {
    const auto [weight, outputs] = op.weights[i];
    const Matrix part{dy + column, op.outputs}, x{op.x, op.inputs};
    const Product toInput{op.rows, op.inputs, outputs, part, {weight, false}, dx, op.inputs, method};
    products.push_back(toInput.accumulating(i > 0));
    if (dWeights) toWeights.push_back({outputs, op.inputs, op.rows, part.transposed(), x, dWeights[i], op.inputs, method});
    column += outputs;
  }
  products.insert(products.end(), toWeights.begin(), toWeights.end());
  multiplyAll(products, count);
}

void matMul(const MatMul& op, float* c) {
  const Index m = op.m, n = op.n, k = op.k;
  std::vector<Product> products;
  for (Index i = 0; i < greater(op.batchA, op.batchB); i++) {
    const float *a = op.a + i % op.batchA * m * k, *b = op.b + i % op.batchB * k * n;
    products.push_back({m, n, k, op.transposeA ? Matrix{a, 1, m} : Matrix{a, k},
                        {{b, op.transposeB ? k : n}, op.transposeB}, c + i * m * n, n,
                        !op.transposeA && op.transposeB ? methodFor(m, op.bfloat16) : tiledIn(op.bfloat16)});
  }
  multiplyAll(products);
}

}  // namespace emoe
