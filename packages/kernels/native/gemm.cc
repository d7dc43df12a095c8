// Cuts a product into blocks that stay in cache. B is packed one panel at a time, and A one band of rows at a time,
// just before its first use.
#include "gemm.h"

#include <chrono>

#include "memory.h"
#include "tiles.h"

namespace emoe {
namespace {

/** A block of A and a panel of B share L2. */
constexpr Index BLOCK_WORDS = 256, BLOCK_ROWS = LANES == 16 ? 384 : 192;
/** A multiple of every tile's height, and of a vector. */
constexpr Index BAND = 48;

Panel panelOf(const Product& p, Index words, Matrix a, const float* b, Index bRow, Lookahead* ahead) {
  return {p.m, p.n, words, a, b, bRow, p.c, p.cRow, p.addend, p.addendRow, p.addendScale, ahead};
}

/** How often the tiles of so many rows call `Lookahead::fetchSome`. */
constexpr Index fetchesIn(Index rows, Index words) { return rows / 6 * ceilDiv(words, LINE_FLOATS); }

/** Cuts a product into blocks of rows, blocks of depth and panels, each of nearly equal size. */
template <class Format>
struct Blocking {
  const Product& p;
  const Index rowBlocks = ceilDiv(p.m, BLOCK_ROWS), panels = ceilDiv(p.n, PANEL_COLUMNS);
  const Index depthBlocks = greater(1, ceilDiv(p.k, BLOCK_WORDS * Format::STEP));

  Range rows(Index i) const { return share(p.m, rowBlocks, i, BAND); }
  Range depth(Index i) const { return share(p.k, depthBlocks, i, LINE_FLOATS * Format::STEP); }
  Range columns(Index i) const { return share(p.n, panels, i, LANES); }

  void aimAtB(Lookahead& ahead, Index depthBlock, Index panel, Index calls) const {
    const Range ks = depth(depthBlock), js = columns(panel);
    const Weights stored = p.b.from(ks.begin, js.begin).stored;
    if (p.b.transposed) ahead.aimAt(stored, js.size(), ks.size(), calls);
    else ahead.aimAt(stored, ks.size(), js.size(), calls);
  }

  /** At the band that starts at `row`. */
  void aimAtA(Lookahead& ahead, Index depthBlock, Index row, Index calls) const {
    const Range ks = depth(depthBlock);
    const Index count = lesser(BAND, p.m - row);
    const float* start = p.a.from(row, ks.begin).data;
    if (p.a.column == 1) ahead.aimAt({start, p.a.row}, count, ks.size(), calls);
    else ahead.aimAt({start, p.a.column}, ks.size(), count, calls);
  }
};

template <class Format>
void packPanel(const Factor& b, Index depth, Index columns, float* packed, Index width) {
  if (!b.transposed) return packAcross<Format>(b.stored.floats(), b.stored.width, columns, depth, packed, width);
  withRows(b.stored, [&](auto rows) { packTransposed<Format>(rows, columns, depth, packed, width); });
}

/** One band of A as tiles read it. It is copied to `room` if `fresh`, unless it can be read where it lies. */
template <class Format>
Matrix bandOf(Matrix a, Index rows, Index depth, float* room, Index roomRow, bool fresh) {
  if (a.column != 1) {
    // Steps that are far apart, or a multiple of 512 bytes, would crowd a few cache sets.
    if (Format::UNCHANGED && a.column < 512 && a.column % 128 != 0) return a;
    if (fresh) packAcross<Format>(a.data, a.column, rows, depth, room, BAND);
    return {room, 1, BAND};
  }
  if (Format::UNCHANGED) return a;
  if (fresh) packAlong<Format>(a.data, a.row, rows, depth, room, roomRow);
  return {room, roomRow};
}

/** Of a panel that lies `shift` columns right of the diagonal, only the squares that reach the upper triangle. */
template <class Format>
void multiplyUpper(const Panel& p, Index shift) {
  if (shift >= p.m - LANES) return multiplyPanel<Format>(p);
  for (Index row = 0; row < p.m && row - shift < p.n; row += LANES) {
    const Index skip = greater(0, row - shift);
    Panel part = p;
    part.m = lesser(LANES, p.m - row);
    part.n -= skip;
    part.a = p.a.from(row, 0);
    part.b += skip;
    part.c += row * p.cRow + skip;
    if (p.addend) part.addend += row * p.addendRow + skip;
    multiplyPanel<Format>(part);
  }
}

template <class Format>
void multiplyBlocked(const Product& p, const Product* next, bool upperOnly) {
  const Blocking<Format> blocks{p};
  const Index maxWords = lesser(ceilDiv(p.k, Format::STEP), BLOCK_WORDS);
  // Rows that are an odd number of cache lines apart use every cache set.
  const Index aRow = roundUp(maxWords, LINE_FLOATS) | LINE_FLOATS;
  const Scratch packedB(maxWords * PANEL_COLUMNS), packedA(roundUp(lesser(p.m, BLOCK_ROWS), BAND) * aRow);
  Lookahead ahead[2];

  for (Index rowBlock = 0; rowBlock < blocks.rowBlocks; rowBlock++) {
    const Range rows = blocks.rows(rowBlock);
    for (Index depthBlock = 0; depthBlock < blocks.depthBlocks; depthBlock++) {
      const Range depth = blocks.depth(depthBlock);
      const Index words = ceilDiv(depth.size(), Format::STEP);
      const bool lastDepth = depthBlock + 1 == blocks.depthBlocks, last = lastDepth && rows.end == p.m;
      const Index nextDepth = lastDepth ? 0 : depthBlock + 1;
      for (Index panel = 0; panel < blocks.panels; panel++) {
        const Range columns = blocks.columns(panel);
        const Factor b = p.b.from(depth.begin, columns.begin);
        const bool readOnce = Format::UNCHANGED && rows.size() <= 8 && !b.transposed && columns.size() % LANES == 0;
        const Index bRow = readOnce ? b.stored.width : roundUp(columns.size(), LANES);
        if (!readOnce) packPanel<Format>(b, depth.size(), columns.size(), packedB.data, bRow);

        const bool lastPanel = panel + 1 == blocks.panels;
        const Index calls = fetchesIn(rows.size(), words), bandCalls = fetchesIn(BAND, words);
        if (!lastPanel) blocks.aimAtB(ahead[1], depthBlock, panel + 1, calls);
        else if (!last) blocks.aimAtB(ahead[1], nextDepth, 0, calls);
        else if (next && next->n > 0) Blocking<Format>{*next}.aimAtB(ahead[1], 0, 0, calls);

        for (Index row = rows.begin; row < rows.end; row += BAND) {
          const Range band{row, lesser(rows.end, row + BAND)};
          float* room = packedA.data + (row - rows.begin) * aRow;
          const Matrix a = bandOf<Format>(p.a.from(row, depth.begin), band.size(), depth.size(), room, aRow, panel == 0);
          if (panel == 0 && band.end < rows.end) blocks.aimAtA(ahead[0], depthBlock, band.end, bandCalls);
          else if (lastPanel && !last && band.end == rows.end) {
            blocks.aimAtA(ahead[0], nextDepth, lastDepth ? rows.end : rows.begin, bandCalls);
          }
          const Product piece = p.part(band, columns).accumulating(depthBlock > 0);
          const Panel packed = panelOf(piece, words, a, readOnce ? b.stored.floats() : packedB.data, bRow, ahead);
          if (upperOnly) multiplyUpper<Format>(packed, columns.begin - row);
          else multiplyPanel<Format>(packed);
        }
      }
    }
  }
}

/** Calls `body` with the format of a method on this processor. */
template <class Body>
void withFormat(Method method, Body body) {
  if (method != Method::bfloat16) return body(Float32{});
#if defined(EMOE_PAIRS)
  if (hasPairs()) return body(Pairs{});
#endif
  body(Rounded{});
}

void multiplyPacked(const Product& p, const Product* next, bool upperOnly) {
  withFormat(p.method, [&](auto format) { multiplyBlocked<decltype(format)>(p, next, upperOnly); });
}

}  // namespace

void transposePadded(const float* from, Index fromRow, Index rows, Index columns, float* to, Index toRow) {
  packTransposed<Float32>(WeightRows<float>{from, fromRow, nullptr}, rows, columns, to, toRow);
}

Index bfloat16sPerWord() { return hasPairs() ? 2 : 1; }

void roundAlong(const float* from, Index stride, Index count, Index depth, float* to) {
  withFormat(Method::bfloat16, [&](auto format) { packAlong<decltype(format)>(from, stride, count, depth, to, stride); });
}

void roundAcross(const float* from, Index stride, Index count, Index depth, float* to) {
  withFormat(Method::bfloat16, [&](auto format) { packAcross<decltype(format)>(from, stride, count, depth, to, stride); });
}

void multiplyInCache(const Product& p) {
  withFormat(p.method, [&](auto format) {
    Panel panel = panelOf(p, ceilDiv(p.k, format.STEP), p.a, p.b.stored.floats(), p.b.stored.width, nullptr);
    for (Index left = p.n; left > 0; left -= PANEL_COLUMNS, panel.b += PANEL_COLUMNS, panel.c += PANEL_COLUMNS) {
      panel.n = lesser(left, PANEL_COLUMNS);
      multiplyPanel<decltype(format)>(panel);
      if (panel.addend) panel.addend += PANEL_COLUMNS;
    }
  });
}

void multiply(const Product& p, const Product* next) {
  if (p.method == Method::streaming) multiplyStreaming(p);
  else multiplyPacked(p, next, false);
}

void multiplySymmetric(const Product& p) {
  multiplyPacked(p, nullptr, true);
  for (Index i = 0; i + LANES < p.m; i += LANES) {
    const Index j = i + LANES;
    transposePadded(p.c + i * p.cRow + j, p.cRow, LANES, p.n - j, p.c + j * p.cRow + i, p.cRow);
  }
}

double bfloat16Speedup() {
  if (!hasPairs()) return 0;
  constexpr Index M = 96, N = 128, K = 256;
  const std::vector<float> ones(N * K, 1);
  std::vector<float> c(M * N);
  // The best of many short runs, taken in turn, is steady even on a busy machine.
  double best[2] = {1e9, 1e9};
  for (int round = 0; round < 60; round++) {
    const auto start = std::chrono::steady_clock::now();
    multiply({M, N, K, {ones.data(), K}, Matrix{ones.data(), N}, c.data(), N, tiledIn(round % 2)});
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best[round % 2] = std::min(best[round % 2], taken.count());
  }
  return best[0] / best[1];
}

}  // namespace emoe
