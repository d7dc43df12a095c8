import { type Kernel, type OpAttrs, tf } from '@entropy-moe/tensor';
import { empty, perThread, widthOf } from '../device/shader.js';
import { zeros } from './arrays.js';

const lookUp = perThread({
  name: 'embeddingSum',
  reads: { table: 'f32', base: 'f32', ids: 'i32' },
  writes: { y: 'f32' },
  params: { width: 'i32', perRow: 'i32', hasBase: 'i32' },
  body: `
    let first = i / p.width * p.perRow;
    var sum = 0.0;
    for (var j = first; j < first + p.perRow; j++) { sum += table[ids[j] * p.width + i % p.width]; }
    if (p.hasBase != 0) { sum += base[i]; }
    y[i] = sum;`,
});

/** One thread adds up all uses of one table cell, so there are no atomics and the order is fixed. */
const gatherUses = perThread({
  name: 'embeddingGradient',
  reads: { dy: 'f32', ids: 'i32', uses: 'i32', starts: 'i32' },
  writes: { dTable: 'f32' },
  params: { width: 'i32', perRow: 'i32' },
  body: `
    let run = i / p.width;
    var sum = 0.0;
    for (var j = starts[run]; j < starts[run + 1]; j++) { sum += dy[uses[j] / p.perRow * p.width + i % p.width]; }
    dTable[ids[uses[starts[run]]] * p.width + i % p.width] = sum;`,
});

/** The positions in `ids` sorted by id, and where the run of each distinct id starts among them. */
function sortUses(ids: Int32Array): { uses: Int32Array; starts: Int32Array } {
  const keys = Float64Array.from(ids, (id, position) => id * ids.length + position).sort();
  const uses = Int32Array.from(keys, (key) => key % ids.length);
  const starts = [...uses.keys()].filter((j) => j === 0 || ids[uses[j]] !== ids[uses[j - 1]]);
  return { uses, starts: Int32Array.from([...starts, ids.length]) };
}

export const embeddingSum: Kernel<OpAttrs['embeddingSum']> = {
  forward([table, base], { ids, perRow }) {
    const width = widthOf(table);
    const y = empty([ids.length / perRow, width]);
    lookUp(y.size, { table, base, ids, y, width, perRow, hasBase: base ? 1 : 0 });
    return y;
  },
  backward(dy, _saved, { ids, perRow }, [tableShape, baseShape], wanted) {
    if (wanted?.[0] === false) return [null, tf.clone(dy)];
    const { uses, starts } = sortUses(ids);
    const [dTable, width] = [zeros(tableShape), widthOf(dy)];
    gatherUses((starts.length - 1) * width, { dy, ids, uses, starts, dTable, width, perRow });
    return baseShape ? [dTable, tf.clone(dy)] : [dTable];
  },
};
