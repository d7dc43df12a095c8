// Self-attention and both cross-attentions are one computation: each query sees a run of keys, and the runs never
// move backwards. So each key is also seen by a run of queries, and every gradient is a sum in a fixed order.

/** [queries, 2]: the first key that a query sees, and the one after its last. */
export type Spans = Int32Array;

/** Remembers what was derived from an index array, so that layers share one result and one copy on the device. */
function derivedOnce(
  derive: (indices: Int32Array, size: number) => Int32Array,
): (indices: Int32Array, size: number) => Int32Array {
  const known = new WeakMap<Int32Array, { size: number; result: Int32Array }>();
  return (indices, size) => {
    const entry = known.get(indices);
    if (entry?.size === size) return entry.result;
    const result = derive(indices, size);
    known.set(indices, { size, result });
    return result;
  };
}

function tabulate(count: number, start: (i: number) => number, end: (i: number) => number): Spans {
  const spans = new Int32Array(2 * count);
  for (let i = 0; i < count; i++) {
    spans[2 * i] = start(i);
    spans[2 * i + 1] = end(i);
  }
  return spans;
}

export const causalSpans = derivedOnce((firstKey, past) =>
  tabulate(
    firstKey.length,
    (row) => firstKey[row],
    (row) => past + row + 1,
  ),
);

export const poolSpans = derivedOnce((offsets, k) =>
  tabulate(
    (offsets.length - 1) * k,
    (row) => offsets[Math.floor(row / k)],
    (row) => offsets[Math.floor(row / k) + 1],
  ),
);

export const spreadSpans = derivedOnce((reads, k) =>
  tabulate(
    reads.length,
    (row) => reads[row] * k,
    (row) => (reads[row] + 1) * k,
  ),
);

/** [queries + keys, 2]: the spans, and after them the run of queries that see each key. */
export const withReaders = derivedOnce((spans, keys) => {
  /** Counts the queries whose start (side 0) or end (side 1) is at most the key, for rising keys. */
  const passed = (side: number): ((key: number) => number) => {
    let query = 0;
    return (key) => {
      while (2 * query < spans.length && spans[2 * query + side] <= key) query++;
      return query;
    };
  };
  const both = new Int32Array(spans.length + 2 * keys);
  both.set(spans);
  both.set(tabulate(keys, passed(1), passed(0)), spans.length);
  return both;
});
