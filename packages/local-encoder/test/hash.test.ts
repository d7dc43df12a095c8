import { NgramHasher } from '@entropy-moe/local-encoder';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test("hashes equal BLT-1B's", () => {
  const rows = (size) => [...new NgramHasher({ sizes: [size], vocabulary: 500_002, functions: 1 }).rows(ids)];
  const ids = Int32Array.of(1, 76, 109, 36, 244, 163, 169, 174);
  expect(rows(3)).toEqual([443987, 124875, 169910, 241305, 443227, 263819, 251370, 447258]);
  expect(rows(8)).toEqual([172383, 205585, 338764, 94346, 416418, 336441, 306102, 408132]);
});

test('hashes equal signed 64-bit arithmetic for any ids, size and vocabulary', () => {
  const anyIds = fc.array(fc.integer({ min: 0, max: 259 }), { minLength: 1, maxLength: 40 });
  const property = fc.property(
    anyIds,
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 1, max: 2 ** 30 - 1 }),
    (ids, size, vocabulary) => {
      const expected = [1000000007n, 5915587277n].map((prime, table) => {
        let sum = 0n;
        for (let i = 0; i < size; i++) sum += BigInt(ids[ids.length - size + i] ?? 0) * prime ** BigInt(i);
        const modulus = BigInt(vocabulary);
        return table * vocabulary + Number(((BigInt.asIntN(64, sum) % modulus) + modulus) % modulus);
      });
      const hasher = new NgramHasher({ sizes: [size], vocabulary, functions: 2 });
      expect([...hasher.rows(Int32Array.from(ids), ids.length - 1)]).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
