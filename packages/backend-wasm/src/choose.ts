// The kernels come in two modules, of which a page fetches one. Relaxed SIMD has a fused multiply-add.

const splat = (highBytes: number[]): number[] => [0x43, 0, 0, ...highBytes, 0xfd, 0x13];

/** A module whose function `f` returns `f32x4.relaxed_madd` of 2, 3 and 4. */
const PROBE = [
  ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...[1, 5, 1, 0x60, 0, 1, 0x7d, 3, 2, 1, 0, 7, 5, 1, 1, 0x66, 0, 0, 10, 31, 1, 29, 0],
  ...[...splat([0, 0x40]), ...splat([0x40, 0x40]), ...splat([0x80, 0x40]), 0xfd, 0x85, 2, 0xfd, 0x1f, 0, 0x0b],
];

/** It runs the instruction, because drafts of the standard had its operands in another order. */
export function hasRelaxedSimd(): boolean {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(PROBE)));
    return (exports.f as () => number)() === 2 * 3 + 4;
  } catch {
    return false;
  }
}
