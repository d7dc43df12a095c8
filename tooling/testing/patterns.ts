import fc from 'fast-check';

const LITERALS = ['a', 'b', '7', ' ', '\\.', '"', 'é', '父', '🌍'];
const CLASSES = ['.', '\\d', '\\w', '\\s', '\\W', '[a-c]', '[^a]', '[é-父]', '[^\\x00-\\uffff]', '\\p{Lu}', '[\\d🌍b]'];
const QUANTIFIERS = ['?', '*', '+', '{2}', '{0,2}', '{1,3}?', '{2,}', '{0}'];

/** Regular expressions of every supported kind, valid with the `u` flag. */
export const randomPatterns: fc.Arbitrary<string> = fc.letrec<{ pattern: string }>((tie) => {
  const several = fc.array(tie('pattern'), { minLength: 2, maxLength: 3 });
  return {
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...LITERALS, ...CLASSES),
      several.map((parts) => parts.join('')),
      several.map((parts) => `(${parts.join('|')})`),
      fc.tuple(tie('pattern'), fc.constantFrom(...QUANTIFIERS)).map(([part, times]) => `(?:${part})${times}`),
    ),
  };
}).pattern;

export const wholly = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'u');

/** Throws if the bytes are not UTF-8. */
export const strictText = (bytes: Iterable<number>): string =>
  new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(bytes));
