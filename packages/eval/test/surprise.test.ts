import { BYTE_OFFSET, EOS, encode, VOCAB_SIZE } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { SurpriseMeter } from '../src/scores/surprise.js';

beforeAll(() => useTestBackend());

const idsOf = (text) => [...encode(text, { bos: false })];

/** The model is sure of each byte of `pattern` and of its end, but for `#`, which is any of the 94 visible ASCII ones. */
function measure(pattern, text) {
  const meter = new SurpriseMeter();
  const expected = [...idsOf(pattern), EOS];
  for (const [t, id] of [...idsOf(text), EOS].entries()) {
    const logits = new Float32Array(VOCAB_SIZE).fill(-20);
    if (expected[t] === 0x23 + BYTE_OFFSET) logits.fill(0, 0x21 + BYTE_OFFSET, 0x7f + BYTE_OFFSET);
    else logits[expected[t]] = 0;
    meter.add(logits, id);
  }
  return meter.result();
}

test('a random id costs many bits and is no surprise, while one wrong word is, with its place', () => {
  const pattern = 'é req=################ status ok took ##ms';
  expect(measure(pattern, 'é req=9f2Kx0_qLm27aB1z status ok took 41ms')).toEqual({ surprise: 0, span: null });
  const { surprise, span } = measure(pattern, 'é req=9f2Kx0_qLm27aB1z status no took 41ms');
  expect(span).toEqual({ start: 31, end: 34, text: 'no ' });
  expect(surprise).toBeCloseTo(2 * (20 / Math.LN2 - Math.log2(259) - 6), 3);
});

test('a span joins odd words that are near, and a line that ends early is odd', () => {
  expect(measure('a b c d e', 'a X c Y e').span.text).toBe('X c Y ');
  expect(measure('login ok user', 'login ok').span).toEqual({ start: 6, end: 8, text: 'ok' });
  const { span } = measure('a'.repeat(999), '父'.repeat(333));
  expect(span).toEqual({ start: 0, end: 999, text: '父'.repeat(33) });
});

test('surprise does not depend on the batches, and changes no other score', async () => {
  const model = await microModel();
  const rowsWith = async (options) => {
    const rows = [];
    await bitsPerByte(model, [SAMPLE_TEXT, '', 'x'], { ...options, onDocument: (row) => void rows.push(row) });
    return rows;
  };
  const whole = await rowsWith({ surprise: true });
  expect(whole[0].surprise).toBeGreaterThan(10);
  expect(whole).toMatchObject(await rowsWith({}));
  expect(await rowsWith({ surprise: true, batchBytes: 7 })).toMatchObject(
    whole.map(({ surprise, span }) => ({ surprise: expect.closeTo(surprise, 2), span })),
  );
});
