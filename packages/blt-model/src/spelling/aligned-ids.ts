// The ids of the `aligned` template. A row walks along the prompt: at each character come the ids that show it and what
// lies ahead, and then the model's actions. An action writes a unit or copies the character, and stays or moves on.
import { BOS, PAD, VOCAB_SIZE } from '@entropy-moe/core';
import type { AlignedSpelling, Direction } from '../spelling-config.js';
import type { PromptParts } from './aligned-text.js';
import { PROMPT_END } from './edits.js';
import type { Augmentation, SpelledRow } from './speller.js';

const [OUTSIDE, UNKNOWN, FORWARD, BACKWARD, HIDDEN_ACTION, END] = [3, 4, 5, 6, 7, 8];
const FIRST_FREE = 9;
/** So many symbols or actions take one id. The rarer ones take two, of which the first names a further page of as many. */
const PAGE = 220;
const PAGES = VOCAB_SIZE - FIRST_FREE - PAGE;

const codeOf = (number: number): number[] =>
  number < PAGE ? [number] : [PAGE + Math.floor(number / PAGE) - 1, number % PAGE];
// Symbols count up and actions down, so that in most alphabets no id has two meanings.
const symbolIds = (number: number): number[] => codeOf(number).map((code) => FIRST_FREE + code);
const actionIds = (number: number): number[] => codeOf(number).map((code) => VOCAB_SIZE - 1 - code);

/** An action's number is 0 to skip. Then come two for copying and two for each unit: the odd one moves on. */
const SKIP = 0;
const COPY = -1;
const writing = (unit: number, movesOn: boolean): number => 2 * unit + (movesOn ? 3 : 4);

/** Characters are hidden this much less often than actions. */
const CHARACTER_NOISE = 0.2;
/** Characters that the examples had no more often than this show what to do with one that they never had. */
const RARE = { count: 2.5, leastCharacters: 5 };

/** What each id of a row stands for: a character that is shown, `→` and what is written, or `▪` for anything else. */
export function symbolNames({ symbols, units }: AlignedSpelling, { ids, targets }: SpelledRow): string[] {
  return Array.from(ids, (id, t) => {
    const isAction = t > 0 && targets[t - 1] !== PAD;
    const codeAt = (at: number): number => (isAction ? VOCAB_SIZE - 1 - ids[at] : ids[at] - FIRST_FREE);
    if (codeAt(t) < 0 || codeAt(t) >= PAGE) return id === BOS ? '▸' : '▪';
    const follows = t > 1 && isAction === (targets[t - 2] !== PAD) && codeAt(t - 1) >= PAGE;
    const number = codeAt(t) + (follows ? (codeAt(t - 1) - PAGE + 1) * PAGE : 0);
    if (!isAction) return symbols[number] ?? '▪';
    return number === SKIP ? '→ ' : `→${units[Math.floor((number - 3) / 2)] ?? '='} `;
  });
}

export interface Action {
  /** Undefined if it writes nothing. */
  unit?: string;
  movesOn: boolean;
}

/** One prompt in one direction. */
export interface Walk {
  /** In the order of the walk. */
  characters: string[];
  /** The ids before the first character. */
  opening: number[];
  /** The ids that come before the actions at a character. */
  given(place: number): number[];
}

export class AlignedIds {
  private readonly symbols: Map<string, number[]>;
  private readonly units: Map<string, number>;
  private readonly dropsUnseen: boolean;

  constructor(private readonly spelling: AlignedSpelling) {
    this.symbols = new Map(spelling.symbols.map((symbol, number) => [symbol, symbolIds(number)]));
    this.symbols.set(PROMPT_END, [END]);
    this.units = new Map(spelling.units.map((unit, number) => [unit, number]));
    const rare = spelling.edits
      .map(({ skipped, first }) => ({ skipped, written: first.reduce((sum, [, count]) => sum + count, 0) }))
      .filter(({ skipped, written }) => skipped + written <= RARE.count);
    const dropped = rare.filter(({ skipped, written }) => skipped > written).length;
    this.dropsUnseen = dropped >= RARE.leastCharacters && dropped > 0.75 * rare.length;
  }

  walk({ tags, characters: forward }: PromptParts, direction: Direction, augmentation?: Augmentation): Walk {
    const { lookahead, repeats, preview, directions } = this.spelling;
    const characters = direction === 'forward' ? forward : forward.toReversed();
    const isHidden = (character: string): boolean =>
      character !== PROMPT_END &&
      !!augmentation &&
      augmentation.random.uniform() < CHARACTER_NOISE * augmentation.strength;
    const shown = characters.map((character) => (isHidden(character) ? undefined : this.idsOf(character)) ?? [UNKNOWN]);
    const mark = direction === 'forward' ? FORWARD : BACKWARD;
    const opening = [
      BOS,
      mark,
      ...tags.flatMap((tag) => this.idsOf(tag) ?? [UNKNOWN]),
      ...(preview ? shown.toReversed().flat() : []),
    ];
    // The current character comes last, so that the hashed n-grams that end there hold what follows it.
    const given = (place: number): number[] => {
      // The second direction is marked at every character, or far from the start it would be taken for the first.
      const ids = direction === directions[0] ? [] : [mark];
      const show = (ahead: number): unknown => ids.push(...(shown[place + ahead] ?? [OUTSIDE]));
      if (repeats) for (let ahead = lookahead; ahead >= 0; ahead--) show(ahead);
      else for (let ahead = place === 0 ? 0 : lookahead; ahead <= lookahead; ahead++) show(ahead);
      return ids;
    };
    return { characters, opening, given };
  }

  /**
   * For a character that no example had, its chunk and the id that stands for it, since the model is not asked.
   * It is copied, unless the examples drop their rare characters.
   */
  unseen(character: string): { chunk: string[]; id: number } | undefined {
    if (this.idsOf(character)) return undefined;
    return { chunk: this.dropsUnseen || character === this.spelling.separator ? [] : [character], id: HIDDEN_ACTION };
  }

  /**
   * What an id means at a character: an action, a page for the next id, or nothing.
   * `page` is the one that the id before has named, or 0.
   */
  meaning(id: number, page: number, character: string): Action | { page: number } | undefined {
    const code = VOCAB_SIZE - 1 - id;
    const last = writing(this.units.size - 1, false);
    if (code >= PAGE) {
      const named = code - PAGE + 1;
      return page === 0 && named <= PAGES && named * PAGE <= last ? { page: named } : undefined;
    }
    const number = page * PAGE + code;
    if (number === SKIP) return { movesOn: true };
    const unit = Math.floor((number - 3) / 2);
    if (number > last || (unit === COPY && !this.canCopy(character))) return undefined;
    return { unit: unit === COPY ? character : this.spelling.units[unit], movesOn: number % 2 === 1 };
  }

  /** `chunks` are in the order of the walk. Undefined if no actions give them. */
  row({ characters, opening, given }: Walk, chunks: string[][], augmentation?: Augmentation): SpelledRow | undefined {
    const ids = [...opening];
    const asked: [number, number][] = [];
    for (const [place, character] of characters.entries()) {
      ids.push(...given(place));
      const [chunk, unseen] = [chunks[place], this.unseen(character)];
      if (unseen) {
        if (chunk.length !== unseen.chunk.length || chunk[0] !== unseen.chunk[0]) return undefined;
        ids.push(unseen.id);
        continue;
      }
      const actions = this.actionsFor(character, chunk);
      if (!actions) return undefined;
      for (const id of actions) {
        asked.push([ids.length - 1, id]);
        ids.push(augmentation && augmentation.random.uniform() < augmentation.strength ? HIDDEN_ACTION : id);
      }
    }
    const targets = new Int32Array(ids.length - 1).fill(PAD);
    for (const [position, id] of asked) targets[position] = id;
    return { ids: new Int32Array(ids).subarray(0, -1), targets };
  }

  /** The ids of the actions that write a chunk. */
  private actionsFor(character: string, chunk: string[]): number[] | undefined {
    const ids = chunk.length === 0 ? actionIds(SKIP) : [];
    for (const [i, unit] of chunk.entries()) {
      const number = unit === character && this.canCopy(character) ? COPY : this.units.get(unit);
      if (number === undefined) return undefined;
      ids.push(...actionIds(writing(number, i === chunk.length - 1)));
    }
    return ids;
  }

  /** A token that looks like its character is still a unit like any other. */
  private canCopy(character: string): boolean {
    return character !== PROMPT_END && this.spelling.separator === '';
  }

  /** A symbol that the examples had only in the other case, or without its accent, is read as that. */
  private idsOf(symbol: string): number[] | undefined {
    const { symbols } = this;
    const known = symbols.get(symbol) ?? symbols.get(symbol.toLowerCase()) ?? symbols.get(symbol.toUpperCase());
    return known ?? symbols.get(symbol.normalize('NFD').replace(/(?<=.)\p{M}+$/u, ''));
  }
}
