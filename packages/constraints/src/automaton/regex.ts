// From a regular expression in JavaScript's syntax to a fragment.
import { InputError, messageOf } from '@entropy-moe/core';
import { type AST, RegExpParser } from '@eslint-community/regexpp';
import { ALL_CHARACTERS, type CharacterSet, complement, setOfEscape, union, utf8 } from './characters.js';
import { either, type Fragment, repeat, sequence } from './fragments.js';

export interface RegexOptions {
  /** How one character of a set is written; in UTF-8 unless given. */
  write?: (set: CharacterSet) => Fragment;
  /** As in a JSON schema, any text may stand around a match unless `^` or `$` forbids it. */
  searches?: boolean;
}

const LONGEST_PATTERN = 100_000;

const rangesOf = (...pairs: string[]): CharacterSet =>
  union(pairs.map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]));
const CLASSES = {
  any: complement(rangesOf('\n\n', '\r\r', '\u2028\u2029')),
  digit: rangesOf('09'),
  word: rangesOf('09', 'AZ', 'az', '__'),
};

/** What the lenient syntax would take for plain characters, though its writer hardly means that: `\A`, `{,3}`, `[:alpha:]`. */
const MISREAD =
  /\\(?![dDwWsSnrtfvb]|x[\da-fA-F]{2}|u[\da-fA-F]{4})[a-zA-Z\d]|\{,|\[:[a-z]+:\]|[\ud800-\udfff]|\\u[dD][89a-fA-F]/;

/** With the `u` flag, or failing that without, which allows `\-` and a bare `{`. */
function parse(pattern: string): AST.Pattern {
  if (pattern.length > LONGEST_PATTERN)
    throw new InputError(`it is longer than ${LONGEST_PATTERN.toLocaleString('en-US')} characters.`);
  const read = (unicode: boolean): AST.Pattern =>
    new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode });
  try {
    return read(true);
  } catch (error) {
    if (!(error instanceof SyntaxError && 'index' in error)) throw error;
    try {
      if (!MISREAD.test(pattern.replaceAll('\\\\', '__'))) return read(false);
    } catch {
      // The first error is the one to report.
    }
    const place = `near character ${Math.min(pattern.length, Number(error.index) + 1)}`;
    throw new InputError(
      `it is no valid regular expression of JavaScript: ${messageOf(error).split(': ').at(-1)}, ${place}.`,
    );
  }
}

function unsupported(what: string, { raw, start }: AST.Node): InputError {
  return new InputError(`${what} is not supported: ${raw.slice(0, 40)} at character ${start + 1}.`);
}

function setOf(node: AST.Node): CharacterSet {
  if (node.type === 'Character') return [[node.value, node.value]];
  if (node.type === 'CharacterClassRange') return [[node.min.value, node.max.value]];
  if (node.type === 'CharacterClass') {
    const set = union((node.elements as AST.Node[]).flatMap(setOf));
    return node.negate ? complement(set) : set;
  }
  if (node.type !== 'CharacterSet') throw unsupported('this kind of class', node);
  if (node.kind === 'space' || node.kind === 'property') return setOfEscape(node.raw);
  return 'negate' in node && node.negate ? complement(CLASSES[node.kind]) : CLASSES[node.kind];
}

/** Whether nothing can come before a part of the pattern, and whether nothing can come after it. */
type Edges = Record<'start' | 'end', boolean>;

const ASSERTIONS = {
  start: 'a ^ that is not at the start',
  end: 'a $ that is not at the end',
  word: 'a word boundary',
  lookahead: 'lookahead',
  lookbehind: 'lookbehind',
};

export function regexFragment(pattern: string, { write = utf8, searches = false }: RegexOptions = {}): Fragment {
  const written = new Map<string, Fragment>();
  let anchored: Partial<Edges> = {};

  const alternative = ({ elements }: AST.Alternative, { start, end }: Edges): Fragment => {
    const parts = elements.map((node, i) =>
      element(node, { start: start && i === 0, end: end && i === elements.length - 1 }),
    );
    return (automaton, next) => parts.reduceRight((after, part) => part(automaton, after), next);
  };

  function element(node: AST.Element, edges: Edges): Fragment {
    switch (node.type) {
      case 'Assertion':
        if ((node.kind !== 'start' && node.kind !== 'end') || !edges[node.kind])
          throw unsupported(ASSERTIONS[node.kind], node);
        anchored[node.kind] = true;
        return sequence();
      case 'Backreference':
        throw unsupported('a backreference', node);
      case 'Group':
      case 'CapturingGroup':
        if ('modifiers' in node && node.modifiers) throw unsupported('a group with flags', node);
        return either(node.alternatives.map((option) => alternative(option, edges)));
      case 'Quantifier':
        return repeat(element(node.element, { start: false, end: false }), node.min, node.max);
      default:
        if (!written.has(node.raw)) written.set(node.raw, write(setOf(node)));
        return written.get(node.raw) as Fragment;
    }
  }

  const anything = repeat(write(ALL_CHARACTERS), 0, Number.POSITIVE_INFINITY);
  return either(
    parse(pattern).alternatives.map((option) => {
      anchored = {};
      const match = alternative(option, { start: true, end: true });
      const [before, after] = [anchored.start, anchored.end].map((fixed) => (searches && !fixed ? [anything] : []));
      return sequence(...before, match, ...after);
    }),
  );
}
