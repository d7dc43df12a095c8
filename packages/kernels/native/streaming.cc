// Products of a few rows, as decoding has them. The weights are read as they lie, four columns of B at a time.
// A row's result does not depend on the rows beside it.
#include <new>

#include "digits.h"
#include "gemm.h"
#include "memory.h"
#include "narrow.h"

namespace emoe {
namespace {

constexpr int GROUP = 4, DOT_ROWS = LANES == 8 ? 3 : REGISTERS / 8;
/** How far ahead of its use a weight is asked for. */
constexpr Index AHEAD_BYTES = 4096;

/** Four columns of B, `spacing` apart. Or one, which then stands in for the others. */
template <class Stored>
struct Group {
  static constexpr bool SCALED = WeightRows<Stored>::SCALED;
  Index first, count, spacing;
  const Stored* columns[GROUP];
  /** From a weight to the one that is asked for meanwhile. */
  Index ahead;
  Four scales;

  ALWAYS_INLINE Group(const WeightRows<Stored>& b, Index first, Index count, Index spacing, Index ahead)
      : first(first), count(count), spacing(spacing), ahead(ahead), scales(SCALED ? read(b.scales) : Four{}) {
    UNROLL for (int j = 0; j < GROUP; j++) columns[j] = b[columnOf(j)];
  }

  ALWAYS_INLINE Index columnOf(int j) const { return first + lesser(j, count - 1) * spacing; }
  ALWAYS_INLINE bool isRun() const { return !IN_WASM && count == GROUP; }

  ALWAYS_INLINE Four read(const float* row) const {
    if (isRun()) return *reinterpret_cast<const UnalignedFour*>(row + first);
    return Four{row[columnOf(0)], row[columnOf(1)], row[columnOf(2)], row[columnOf(3)]};
  }

  ALWAYS_INLINE void write(const Product& p, Index row, Four y) const {
    if (SCALED) y *= scales;
    if (p.addend) y += read(p.addend + row * p.addendRow) * p.addendScale;
    float* c = p.c + row * p.cRow;
    if (isRun()) *reinterpret_cast<UnalignedFour*>(c + first) = y;
    else UNROLL for (int j = 0; j < count; j++) c[columnOf(j)] = y[j];
  }
};

/**
 * Groups of `Count` neighbouring columns. WebAssembly cannot ask for memory ahead, and a core fetches more by itself from
 * four distant places than from one. So there a group has a column from each quarter.
 */
template <int Count, class Stored, class Body>
ALWAYS_INLINE void eachGroup(const WeightRows<Stored>& b, Range columns, Index depth, Body body) {
  const Index ahead = roundUp(ceilDiv(AHEAD_BYTES, greater(1, depth * sizeof(Stored))), GROUP) * b.width;
  const Index groups = columns.size() / Count, spacing = IN_WASM ? groups : 1, step = IN_WASM ? 1 : Count;
  for (Index i = 0; i < groups; i++) body(Group<Stored>(b, columns.begin + i * step, Count, spacing, ahead));
}

/** Dot products of `Rows` rows of A with a group's columns, which are widened in registers. */
template <int Rows, class Stored>
ALWAYS_INLINE void dotFloats(const Product& p, Index row, const Group<Stored>& group) {
  // V8 does all loads of a loop's body first, and would run out of registers in a longer one.
  constexpr int LINE = IN_WASM ? 2 * LANES : 64 / sizeof(Stored);
  const float* x = p.a.data + row * p.a.row;
  Vec sums[Rows][GROUP];
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int j = 0; j < GROUP; j++) sums[i][j] = Vec{};
  }
  const auto add = VECTOR_BODY(k, at) {
    Vec xs[Rows];
    UNROLL for (int i = 0; i < Rows; i++) xs[i] = at.load(x + i * p.a.row + k);
    UNROLL for (int j = 0; j < GROUP; j++) {
      const Vec weights = widen(group.columns[j] + k, at);
      UNROLL for (int i = 0; i < Rows; i++) sums[i][j] = fma(xs[i], weights, sums[i][j]);
    }
  };
  const auto prefetch = INLINE_BODY(Index k) {
    UNROLL for (const Stored* column : group.columns) __builtin_prefetch(column + group.ahead + k);
  };
  std::ptrdiff_t k = 0;
  for (const std::ptrdiff_t depth = p.k; k + LINE <= depth; k += LINE) {
    prefetch(k);
    UNROLL for (int i = 0; i < LINE; i += LANES) add(k + i, Whole{});
  }
  if (k < p.k) prefetch(k);
  eachVector(p.k - k, VECTOR_BODY(i, at) { add(k + i, at); });
  UNROLL for (int i = 0; i < Rows; i++) group.write(p, row + i, sumFour(sums[i]));
}

template <int Rows, class Stored>
ALWAYS_INLINE void dotRows(const Product& p, Index row, const Group<Stored>& group) {
  for (; row + Rows <= p.m; row += Rows) dotFloats<Rows>(p, row, group);
  if constexpr (Rows > 1) {
    if (row < p.m) dotRows<Rows - 1>(p, row, group);
  }
}

template <class Stored>
void streamFloats(const Product p, const WeightRows<Stored> b) {
  using Columns = const Group<Stored>&;
  const Range whole{0, p.n / GROUP * GROUP};
  if (p.m == 1) eachGroup<GROUP>(b, whole, p.k, INLINE_BODY(Columns group) { dotFloats<1>(p, 0, group); });
  else eachGroup<GROUP>(b, whole, p.k, INLINE_BODY(Columns group) { dotRows<DOT_ROWS>(p, 0, group); });
  eachGroup<1>(b, {whole.end, p.n}, p.k, INLINE_BODY(Columns group) { dotRows<1>(p, 0, group); });
}

#if defined(EMOE_DIGITS)
/** With fewer rows, most lanes of a band would be idle. */
constexpr Index FEWEST_IN_BAND = 10;

/** Does as many columns as make whole vectors, and returns how many. */
Index streamBand(const Product& p, const WeightRows<int8_t>& b, const digits::Row* rows) {
  const Scratch room(sizeof(digits::Band) / sizeof(float));
  digits::Band& band = *new (room.data) digits::Band;
  band.set(rows, p.m, p.k);
  Index first = 0;
  for (; first + LANES <= p.n; first += LANES) {
    Vec square[LANES];
    for (int j = 0; j < LANES; j += band.COLUMNS) band.dot(b[first + j], b.width, p.k, square + j);
    transposeSquare(square);
    for (Index row = 0; row < p.m; row++) {
      Vec y = square[row] * load(b.scales + first);
      if (p.addend) y += load(p.addend + row * p.addendRow + first) * p.addendScale;
      store(p.c + row * p.cRow + first, y);
    }
  }
  return first;
}

/** The columns from `first` on. Unless `Blocks` is known, short rows spend as long on loops as on products. */
template <int Blocks>
void streamRows(const Product p, const WeightRows<int8_t> b, const digits::Row* rows, Index first) {
  const Index blocks = Blocks ? Blocks : ceilDiv(p.k, digits::BLOCK);
  const __mmask64 tail = ~0ull >> (blocks * digits::BLOCK - p.k);
  const auto dots = INLINE_BODY(const Group<int8_t>& group, Index rowCount) {
    UNROLL for (const int8_t* column : group.columns) {
      _Pragma("GCC unroll 4")
      for (Index i = 0; i < blocks; i++) __builtin_prefetch(column + group.ahead + i * digits::BLOCK);
    }
    for (Index row = 0; row < rowCount; row++) group.write(p, row, rows[row].dot(group.columns, blocks, tail));
  };
  using Columns = const Group<int8_t>&;
  const Range whole{first, p.n / GROUP * GROUP};
  if (p.m == 1) eachGroup<GROUP>(b, whole, p.k, INLINE_BODY(Columns group) { dots(group, 1); });
  else eachGroup<GROUP>(b, whole, p.k, INLINE_BODY(Columns group) { dots(group, p.m); });
  eachGroup<1>(b, {whole.end, p.n}, p.k, INLINE_BODY(Columns group) { dots(group, p.m); });
}

void streamDigits(const Product& p, const WeightRows<int8_t>& b) {
  const Scratch room(p.m * sizeof(digits::Row) / sizeof(float));
  digits::Row* const rows = reinterpret_cast<digits::Row*>(room.data);
  for (Index row = 0; row < p.m; row++) (new (rows + row) digits::Row)->set(p.a.data + row * p.a.row, p.k);
  const Index done = p.m >= FEWEST_IN_BAND && p.k % 4 == 0 ? streamBand(p, b, rows) : 0;
  using Stream = decltype(&streamRows<0>);
  constexpr Stream BY_BLOCKS[] = {streamRows<1>, streamRows<2>, streamRows<3>, streamRows<4>, streamRows<0>};
  BY_BLOCKS[lesser(4, (p.k - 1) / digits::BLOCK)](p, b, rows, done);
}
#endif

}  // namespace

void multiplyStreaming(const Product& p) {
  // More rows than this would not stay in the nearest cache.
  if (p.m > STREAMING_ROWS) {
    const Index parts = ceilDiv(p.m, STREAMING_ROWS);
    for (Index i = 0; i < parts; i++) multiplyStreaming(p.part(share(p.m, parts, i, STREAMING_ROWS), {0, p.n}));
    return;
  }
  withRows(p.b.stored, [&](auto b) {
#if defined(EMOE_DIGITS)
    if constexpr (decltype(b)::SCALED) {
      if (hasDigits() && p.k > 0 && p.k <= digits::DEPTH) return streamDigits(p, b);
    }
#endif
    streamFloats(p, b);
  });
}

}  // namespace emoe
