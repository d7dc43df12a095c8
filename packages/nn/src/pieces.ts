// Streams a parameter's values through a small array, so that saving a model takes hardly any memory.
import { embeddingSum, readable, readInto, type Tensor, tf } from '@entropy-moe/tensor/lean';

const PIECE = 2 ** 18;

interface Values {
  shape: number[];
  size: number;
  value: Tensor;
  readRows?(rows: Int32Array, spare?: Float32Array): Float32Array;
}

/** @internal The indices along the first axis of a shape, in runs that are small enough to stream. */
export function* rowsInPieces([count, ...rest]: number[]): Generator<Int32Array> {
  const step = Math.max(1, Math.floor(PIECE / tf.util.sizeFromShape(rest)));
  for (let first = 0; first < count; first += step) {
    yield Int32Array.from({ length: Math.min(step, count - first) }, (_, i) => first + i);
  }
}

/** The array of a stream that has ended. */
let idle: Float32Array | undefined;

export async function* piecesOf(source: Values): AsyncGenerator<Float32Array> {
  const { shape, size, readRows } = source;
  const width = shape[shape.length - 1];
  if (!readRows && (size <= PIECE || width > PIECE)) return yield (await source.value.data()) as Float32Array;
  const spare = idle ?? new Float32Array(PIECE);
  idle = undefined;
  try {
    for (const rows of rowsInPieces(readRows ? shape : [size / width, width])) {
      if (readRows) {
        yield readRows(rows, spare);
        continue;
      }
      const piece = tf.tidy(() => embeddingSum(tf.reshape(source.value, [-1, width]), rows));
      const values = spare.subarray(0, piece.size);
      await readable([piece]);
      readInto(piece, values);
      piece.dispose();
      yield values;
    }
  } finally {
    idle = spare;
  }
}
