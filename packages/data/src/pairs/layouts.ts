// Which fields of a record hold its prompt and its completion. Only their names count, so a table's header is enough.
import { findName, foldName } from '../common/fields.js';
import type { PairRequest } from '../common/options.js';

/** A side is empty or undefined if the record has no field for it. A field that the user named may be missing. */
export interface PairLayout {
  /** Joined by blank lines. */
  prompt: string[];
  completion?: string;
  /** A list of messages, in place of `prompt`. */
  chat?: string;
}

export const CHAT_FIELDS = ['messages', 'conversations', 'conversation'];
const ANSWER_FIELDS = ['completion', 'output', 'response', 'answer', 'target', 'chosen', 'solution'];

/** The usual names of a prompt, each with those of its answer, in the order in which they are tried. */
const USUAL_NAMES: [prompt: string, answers: string[]][] = [
  ['prompt', ['completion']],
  ['instruction', ANSWER_FIELDS],
  ['prompt', ANSWER_FIELDS],
  ['question', ANSWER_FIELDS],
  ['query', ANSWER_FIELDS],
  ['problem', ANSWER_FIELDS],
  ['input', ANSWER_FIELDS],
  ['inputs', ['targets', 'outputs']],
  ['input_text', ['target_text', 'output_text']],
  ['source', ['target']],
  ['source_text', ['target_text']],
  ['src', ['tgt', 'trg']],
];
const PROMPT_NAMES = USUAL_NAMES.map(([prompt]) => prompt);
const ANSWER_NAMES = [...new Set(USUAL_NAMES.flatMap(([, answers]) => answers))];

/** What a task is about, where the prompt's own field only says what to do. */
const MATERIAL_FIELDS = ['input', 'context'];
const ASKING_FIELDS = ['instruction', 'question', 'query'];

const firstOf = (names: readonly string[], wanted: readonly string[]): string | undefined =>
  wanted.map((name) => findName(names, name)).find((name) => name !== undefined);

const promptFields = ({ promptField = [] }: PairRequest): string[] => [promptField].flat();

/** Every field that the user named. One with commas may stand for several. */
export const namedFields = (request: PairRequest): string[] =>
  [...promptFields(request).flatMap((field) => field.split(',')), request.completionField ?? []].flat();

export const namesFields = ({ promptField, completionField }: PairRequest): boolean =>
  promptField !== undefined || completionField !== undefined;

/** Whether a field is given by its place among the columns, from 1. */
export const isPlace = (field: string): boolean => /^[1-9]\d*$/.test(field.trim());

export const isUsualAnswer = (field: string): boolean => [...ANSWER_NAMES, ...CHAT_FIELDS].includes(foldName(field));

/** The names that the user expects in a header. */
export const namedColumns = (request: PairRequest): string[] =>
  [...promptFields(request), ...namedFields(request)].filter((field) => request.compat || !isPlace(field));

/** The columns by which the header of a table of pairs is known. */
export function pairColumns(request: PairRequest): string[] {
  const { promptField, completionField, compat } = request;
  const [prompts, answers] = compat
    ? [
        ['prompt', 'instruction'],
        ['completion', 'output'],
      ]
    : [PROMPT_NAMES, ANSWER_NAMES];
  return [
    ...namedColumns(request),
    ...(promptField === undefined ? prompts : []),
    ...(completionField === undefined ? answers : []),
  ];
}

function withMaterial(names: readonly string[], prompt: string, completion?: string): string[] {
  if (!ASKING_FIELDS.includes(foldName(prompt))) return [prompt];
  const material = MATERIAL_FIELDS.flatMap((field) => findName(names, field) ?? []);
  return [prompt, ...material.filter((name) => name !== completion)];
}

const isTwoPlaces = (names: readonly string[]): boolean => names.join() === '1,2';

function usualLayout(names: readonly string[]): PairLayout {
  if (isTwoPlaces(names)) return { prompt: ['1'], completion: '2' };
  const chat = firstOf(names, CHAT_FIELDS);
  // Only the plainest names go before a chat, of which other fields often hold a copy.
  for (const [usual, answers] of chat ? USUAL_NAMES.slice(0, 1) : USUAL_NAMES) {
    const [prompt, completion] = [findName(names, usual), firstOf(names, answers)];
    if (prompt && completion) return { prompt: withMaterial(names, prompt, completion), completion };
  }
  if (chat) return { prompt: [], chat, completion: firstOf(names, ANSWER_FIELDS) };
  const prompt = firstOf(names, PROMPT_NAMES);
  return { prompt: prompt ? withMaterial(names, prompt) : [] };
}

function namedLayout(names: readonly string[], request: PairRequest): PairLayout {
  const resolve = (field: string): string =>
    findName(names, field) ?? (isPlace(field) ? names[Number(field) - 1] : undefined) ?? field;
  const prompt = promptFields(request)
    .flatMap((field) => (findName(names, field) === undefined ? field.split(',') : field))
    .map(resolve);
  const named = request.completionField === undefined ? undefined : resolve(request.completionField);
  const others = names.filter((name) => name !== named && !prompt.includes(name));
  const otherPlace = isTwoPlaces(names) ? others[0] : undefined;
  if (prompt.length === 0) {
    const usual = usualLayout(others);
    const text = firstOf(others, ['text']) ?? otherPlace;
    return { ...usual, ...(!hasPrompt(usual) && text && { prompt: [text] }), completion: named };
  }
  const completion = named ?? firstOf(others, ANSWER_NAMES) ?? otherPlace;
  const isInstruction = prompt.length === 1 && foldName(prompt[0]) === 'instruction';
  return { prompt: isInstruction ? withMaterial(names, prompt[0], completion) : prompt, completion };
}

export const layoutOf = (names: readonly string[], request: PairRequest): PairLayout =>
  namesFields(request) ? namedLayout(names, request) : usualLayout(names);

const hasPrompt = ({ prompt, chat }: PairLayout): boolean => chat !== undefined || prompt.length > 0;

/** The top-level fields that hold the two sides. Undefined unless the record has all that is asked for. */
export function sidesIn(names: readonly string[], request: PairRequest): string[] | undefined {
  const layout = layoutOf(names, request);
  const { prompt, chat, completion } = layout;
  if (chat !== undefined) return [chat];
  const fields = request.promptsOnly || completion === undefined ? prompt : [...prompt, completion];
  const isWhole = request.promptsOnly ? hasPrompt(layout) : completion !== undefined;
  const found = fields.flatMap((field) => firstOf(names, [field, field.split('.')[0]]) ?? []);
  return isWhole && found.length === fields.length ? found : undefined;
}

/** Whether a record or a table with these fields is read as a pair. A text field wins, unless the user named others. */
export function holdsPair(names: readonly string[], request: PairRequest): boolean {
  const { textField = 'text', promptsOnly } = request;
  if (namesFields(request)) return true;
  if (!promptsOnly && (textField !== 'text' || findName(names, textField) !== undefined)) return false;
  return firstOf(names, ['prompt', 'instruction']) !== undefined || sidesIn(names, request) !== undefined;
}
