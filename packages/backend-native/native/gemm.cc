// A register tile holds rows of C as vectors. A is broadcast from where it lies; B is packed one panel at a time.
#include "gemm.h"

#include "arrays.h"
#include "memory.h"

namespace emoe {
namespace {

constexpr int PANEL_VECTORS = REGISTERS / 8;
constexpr Index PANEL_COLUMNS = PANEL_VECTORS * LANES;
/** A block of A and a panel of B share L2. */
constexpr Index BLOCK_DEPTH = 256, BLOCK_ROWS = LANES == 16 ? 384 : 192;
constexpr Index LINE_FLOATS = 16;

constexpr int tileRows(int vectors) { return vectors * 2 <= PANEL_VECTORS ? 8 : 6; }

/** Memory that tiles fetch a little at a time while they compute, so that packing the next panel does not wait. */
struct Lookahead {
  static constexpr Index PIECE = PANEL_COLUMNS;
  const float* pieces[BLOCK_DEPTH + PANEL_COLUMNS];
  Index count = 0, done = 0;
  /** Whether A's rows are also being read for the first time. */
  bool coldA = false;

  void aimAt(Matrix b, Index depth, Index columns) {
    const bool byRow = b.column == 1;
    const Index runs = byRow ? depth : columns, length = byRow ? columns : depth, stride = byRow ? b.row : b.column;
    for (Index run = 0; run < runs; run++) {
      for (Index i = 0; i < length; i += PIECE) pieces[count++] = b.data + run * stride + i;
    }
  }

  ALWAYS_INLINE void fetchSome() {
    for (const Index stop = lesser(count, done + 2); done < stop; done++) {
      UNROLL for (Index i = 0; i < PIECE; i += LINE_FLOATS) __builtin_prefetch(pieces[done] + i, 0, 2);
    }
  }
};

template <int Rows, int Vectors>
void multiplyTile(const Product& p, Index row, Lookahead* ahead) {
  const Index aRow = p.a.row, aStep = p.a.column, bStep = p.b.row, cRow = p.cRow, depth = p.k;
  const float *a = p.a.data + row * aRow, *b = p.b.data;
  float* c = p.c + row * cRow;
  Vec sums[Rows][Vectors];
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] = Vec{};
  }
  if (ahead) {
    for (int i = 0; i < Rows; i++) {
      UNROLL for (int j = 0; j < Vectors * LANES; j += LINE_FLOATS) __builtin_prefetch(c + i * cRow + j, 1);
    }
  }
  for (Index left = depth; left > 0;) {
    Index steps = left;
    if (ahead) {
      steps = lesser(left, LINE_FLOATS);
      ahead->fetchSome();
      if (ahead->coldA) {
        for (int i = Rows; i < 2 * Rows; i++) __builtin_prefetch(a + i * aRow);
      }
    }
    left -= steps;
    do {
      Vec bs[Vectors];
      UNROLL for (int j = 0; j < Vectors; j++) bs[j] = load(b + j * LANES);
      UNROLL for (int i = 0; i < Rows; i++) {
        const Vec factor = splat(a[i * aRow]);
        UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] = fma(factor, bs[j], sums[i][j]);
      }
      a += aStep;
      b += bStep;
    } while (--steps);
  }

  constexpr int LAST = Vectors - 1;
  const Part edge{int(p.n - LAST * LANES)};
  const bool whole = edge.count == LANES;
  if (p.addend) {
    const Vec scale = splat(p.addendScale);
    const float* addend = p.addend + row * p.addendRow;
    UNROLL for (int i = 0; i < Rows; i++, addend += p.addendRow) {
      UNROLL for (int j = 0; j < LAST; j++) sums[i][j] = fma(load(addend + j * LANES), scale, sums[i][j]);
      const float* last = addend + LAST * LANES;
      sums[i][LAST] = fma(whole ? load(last) : edge.load(last), scale, sums[i][LAST]);
    }
  }
  UNROLL for (int i = 0; i < Rows; i++, c += cRow) {
    UNROLL for (int j = 0; j < LAST; j++) store(c + j * LANES, sums[i][j]);
    if (whole) store(c + LAST * LANES, sums[i][LAST]);
    else edge.store(c + LAST * LANES, sums[i][LAST]);
  }
}

/** Covers the rows from `row` on with the tallest tiles that fit. */
template <int Rows, int Vectors>
void multiplyRows(const Product& p, Index row, Lookahead* ahead) {
  for (; row + Rows <= p.m; row += Rows) multiplyTile<Rows, Vectors>(p, row, ahead);
  if constexpr (Rows > 1) {
    if (row < p.m) multiplyRows<(Rows > 2 ? Rows - 2 : 1), Vectors>(p, row, ahead);
  }
}

template <int Vectors = PANEL_VECTORS>
void multiplyPanel(const Product& p, Lookahead* ahead) {
  if constexpr (Vectors > 1) {
    if (p.n <= (Vectors - 1) * LANES) return multiplyPanel<Vectors - 1>(p, ahead);
  }
  multiplyRows<tileRows(Vectors), Vectors>(p, 0, ahead);
}

/** Cuts a product into blocks of rows, blocks of depth and panels, each of nearly equal size. */
struct Blocking {
  const Product& p;
  const Index rowBlocks = ceilDiv(p.m, BLOCK_ROWS), depthBlocks = greater(1, ceilDiv(p.k, BLOCK_DEPTH));
  const Index panels = ceilDiv(p.n, PANEL_COLUMNS);

  Range rows(Index i) const { return share(p.m, rowBlocks, i, 24); }
  Range depth(Index i) const { return share(p.k, depthBlocks, i, LINE_FLOATS); }
  Range columns(Index i) const { return share(p.n, panels, i, LANES); }

  void aim(Lookahead& ahead, Index depthBlock, Index panel) const {
    const Range ks = depth(depthBlock), js = columns(panel);
    ahead.aimAt(p.b.from(ks.begin, js.begin), ks.size(), js.size());
  }
};

Matrix packPanel(Matrix b, Index depth, Index columns, float* packed) {
  const Index width = roundUp(columns, LANES);
  if (b.column != 1) {
    transposePadded(b.data, b.column, columns, depth, packed, width);
  } else {
    for (Index k = 0; k < depth; k++) {
      eachVector(columns, VECTOR_BODY(j, at) { store(packed + k * width + j, at.load(b.data + k * b.row + j)); });
    }
  }
  return {packed, width};
}

/** Four dot products of x with consecutive columns of B, or fewer at the edge. */
ALWAYS_INLINE Vec fourDots(const float* x, const float* b, Index stride, Index count, Index depth) {
  const float* columns[4];
  Vec sums[4];
  UNROLL for (int j = 0; j < 4; j++) {
    columns[j] = b + lesser(j, count - 1) * stride;
    sums[j] = Vec{};
  }
  eachVector(depth, VECTOR_BODY(k, at) {
    const Vec xs = at.load(x + k);
    UNROLL for (int j = 0; j < 4; j++) {
      __builtin_prefetch(columns[j] + 4 * stride + k, 0, 2);
      sums[j] = fma(xs, at.load(columns[j] + k), sums[j]);
    }
  });
  return sumLanes(sums[0], sums[1], sums[2], sums[3]);
}

void multiplyStreaming(const Product p) {
  for (Index j = 0; j < p.n; j += 4) {
    const Part part{int(lesser(4, p.n - j))};
    for (Index i = 0; i < p.m; i++) {
      Vec sums = fourDots(p.a.data + i * p.a.row, p.b.data + j * p.b.column, p.b.column, part.count, p.k);
      if (p.addend) sums = fma(part.load(p.addend + i * p.addendRow + j), splat(p.addendScale), sums);
      if (part.count == 4) std::memcpy(p.c + i * p.cRow + j, &sums, 4 * sizeof(float));
      else part.store(p.c + i * p.cRow + j, sums);
    }
  }
}

}  // namespace

void transposePadded(const float* from, Index fromRow, Index rows, Index columns, float* to, Index toRow) {
  for (Index i = 0; i < rows; i += LANES) {
    for (Index j = 0; j < columns; j += LANES) {
      const float* source = from + i * fromRow + j;
      float* target = to + j * toRow + i;
      if (i + LANES <= rows && j + LANES <= columns) {
        Vec square[LANES];
        UNROLL for (int r = 0; r < LANES; r++, source += fromRow) square[r] = load(source);
        transposeSquare(square);
        UNROLL for (int r = 0; r < LANES; r++, target += toRow) store(target, square[r]);
      } else {
        Vec square[LANES];
        const Part part{int(lesser(LANES, columns - j))};
        for (int r = 0; r < LANES; r++) square[r] = i + r < rows ? part.load(source + r * fromRow) : Vec{};
        transposeSquare(square);
        for (int r = 0; r < part.count; r++) store(target + r * toRow, square[r]);
      }
    }
  }
}

void multiplyInCache(const Product& p) {
  if (p.n <= PANEL_COLUMNS) return multiplyPanel(p, nullptr);
  for (Index j = 0; j < p.n; j += PANEL_COLUMNS) {
    multiplyPanel(p.part({0, p.m}, {j, lesser(p.n, j + PANEL_COLUMNS)}), nullptr);
  }
}

void multiply(const Product& p, const Product* next) {
  if (p.streaming) return multiplyStreaming(p);
  const Blocking blocks{p};
  const Index maxDepth = lesser(p.k, BLOCK_DEPTH);
  // A transposed A is read down its columns. A copy whose rows are an odd number of cache lines uses every cache set.
  const bool copyA = p.a.column != 1 && (p.a.column % (2 * LINE_FLOATS) == 0 || p.a.column > BLOCK_ROWS);
  const Index copyRow = roundUp(lesser(p.m, BLOCK_ROWS), LINE_FLOATS) | LINE_FLOATS;
  const Scratch packed(maxDepth * PANEL_COLUMNS + (copyA ? maxDepth * copyRow : 0));
  float* const copied = packed.data + maxDepth * PANEL_COLUMNS;

  for (Index rowBlock = 0; rowBlock < blocks.rowBlocks; rowBlock++) {
    const Range rows = blocks.rows(rowBlock);
    for (Index depthBlock = 0; depthBlock < blocks.depthBlocks; depthBlock++) {
      const Range depth = blocks.depth(depthBlock);
      Matrix a = p.a.from(rows.begin, depth.begin);
      if (copyA) {
        for (Index k = 0; k < depth.size(); k++) copy(a.from(0, k).data, copied + k * copyRow, rows.size());
        a = {copied, 1, copyRow};
      }
      for (Index panel = 0; panel < blocks.panels; panel++) {
        Product piece = p.part(rows, blocks.columns(panel)).accumulating(depthBlock > 0);
        piece.k = depth.size();
        piece.a = a;
        piece.b = piece.b.from(depth.begin, 0);
        const bool readOnce = piece.m <= 8 && piece.b.column == 1 && piece.n % LANES == 0;
        if (!readOnce) piece.b = packPanel(piece.b, piece.k, piece.n, packed.data);

        Lookahead ahead;
        ahead.coldA = panel == 0 && a.column == 1;
        if (panel + 1 < blocks.panels) blocks.aim(ahead, depthBlock, panel + 1);
        else if (depthBlock + 1 < blocks.depthBlocks) blocks.aim(ahead, depthBlock + 1, 0);
        else if (next && next->n > 0) Blocking{*next}.aim(ahead, 0, 0);
        multiplyPanel(piece, &ahead);
      }
    }
  }
}

}  // namespace emoe
