// Stored numbers are little-endian, like those of every platform that runs this code.

/** @internal */
export const BYTES_PER_VALUE = { F32: 4, F16: 2, BF16: 2, I8: 1 } as const;

/** @internal */
export type Dtype = keyof typeof BYTES_PER_VALUE;

/** @internal */
export const isDtype = (name: string): name is Dtype => Object.hasOwn(BYTES_PER_VALUE, name);

/** @internal */
export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

const halvesOf = (view: ArrayBufferView): Uint16Array =>
  new Uint16Array(view.buffer, view.byteOffset, view.byteLength / 2);

const wordsOf = (view: ArrayBufferView): Int32Array =>
  new Int32Array(view.buffer, view.byteOffset, view.byteLength / 4);

let float16Values: Float32Array | undefined;

function float16Value(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const magnitude = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** @internal Widens finite 16-bit values into `target`. The bytes may be the second half of `target` itself. */
export function widen(bytes: Uint8Array, dtype: 'F16' | 'BF16', target: Float32Array): void {
  const halves = halvesOf(bytes);
  const { length } = halves;
  if (dtype === 'BF16') {
    const words = wordsOf(target);
    for (let i = 0; i < length; i++) words[i] = halves[i] << 16;
    return;
  }
  float16Values ??= Float32Array.from({ length: 65536 }, (_, bits) => float16Value(bits));
  const table = float16Values;
  for (let i = 0; i < length; i++) target[i] = table[halves[i]];
}

/** @internal The stored form of some values. bfloat16 rounds to the nearest, and ties to even, as PyTorch does. */
export function narrow(values: Float32Array, dtype: 'F32' | 'BF16'): Uint8Array {
  if (dtype === 'F32') return bytesOf(values);
  const words = wordsOf(values);
  const halves = new Uint16Array(words.length);
  for (let i = 0; i < halves.length; i++) {
    const word = words[i];
    // Rounding would carry some NaNs over into zero.
    halves[i] = (word & 0x7f800000) === 0x7f800000 ? word >> 16 : (word + 0x7fff + ((word >> 16) & 1)) >> 16;
  }
  return bytesOf(halves);
}

/** @internal */
export const asBfloat16 = (values: Float32Array): { dtype: 'bfloat16'; values: Uint16Array } => ({
  dtype: 'bfloat16',
  values: halvesOf(narrow(values, 'BF16')),
});

/** @internal The factor of each row of `width` values that brings its largest magnitude to 127. */
export function rowScales(values: Float32Array, width: number): Float32Array {
  const scales = new Float32Array(values.length / width);
  for (let row = 0; row < scales.length; row++) {
    let peak = 0;
    for (let i = row * width, end = i + width; i < end; i++) peak = Math.max(peak, Math.abs(values[i]));
    scales[row] = peak / 127;
  }
  return scales;
}

/** @internal The nearest multiple of its row's scale for each value. */
export function quantize(values: Float32Array, scales: Float32Array): Int8Array {
  const width = values.length / scales.length;
  const steps = new Int8Array(values.length);
  scales.forEach((scale, row) => {
    // A scale that is denormal is too coarse to keep the largest value in range, and such a row is as good as zero.
    const inverse = scale > 2 ** -126 ? 1 / scale : 0;
    for (let i = row * width, end = i + width; i < end; i++) steps[i] = Math.round(values[i] * inverse);
  });
  return steps;
}

/** For one 32-bit word of each dtype: the exponent bits, the lowest of them, and the sign bits. */
const FIELDS = {
  F32: [0x7f800000, 0x00800000, 0x80000000 | 0],
  BF16: [0x7f807f80, 0x00800080, 0x80008000 | 0],
  F16: [0x7c007c00, 0x04000400, 0x80008000 | 0],
} as const;

/** @internal False if any value is NaN or infinite. Only such a value's exponent, all ones, carries into the sign when 1 is added. */
export function allFinite(bytes: Uint8Array, dtype: Dtype): boolean {
  if (dtype === 'I8') return true;
  const [exponents, ones, signs] = FIELDS[dtype];
  let aligned = bytes;
  if ((bytes.byteOffset | bytes.length) & 3) {
    aligned = new Uint8Array(4 * Math.ceil(bytes.length / 4));
    aligned.set(bytes);
  }
  const words = wordsOf(aligned);
  let carries = 0;
  for (let i = 0, end = words.length; i < end; i++) carries |= (words[i] & exponents) + ones;
  return (carries & signs) === 0;
}
