// How well a model answers prompts whose right completions are known.
import {
  applyTemplate,
  type BltModel,
  type Completion,
  complete,
  requireModel,
  Session,
  scoreContinuations,
  type Template,
} from '@entropy-moe/blt-model';
import {
  END_OF_TURN,
  encode,
  InputError,
  kindOf,
  type Message,
  refuseUnknownOptions,
  type Text,
  toBytes,
} from '@entropy-moe/core';
import { targetLogProbs, tf } from '@entropy-moe/tensor';
import { distance } from 'fastest-levenshtein';
import { type BaselineName, type BaselineScore, baselinesOf, bestFirst } from './baselines.js';
import { BestMatch } from './best-match.js';
import { BATCH_BYTES, requireFinite } from './bits-per-byte.js';
import { Confusions, type LabelErrors } from './confusions.js';

/** A prompt with its completion, or a chat, in which each of the assistant's turns is scored unless it has `train: false`. */
export type Pair = { prompt: Text; completion: Text } | { messages: Message[] };

export interface Answer {
  /** The last turn before the completion. */
  prompt: string;
  completion: string;
  /** What the model says at temperature 0. */
  answer: string;
}

export interface CompletionLoss {
  /** Of the completions alone. The end of each counts as one more byte. */
  bitsPerByte: number;
  bytes: number;
  completions: number;
}

export interface PairScores extends CompletionLoss {
  /** The share of the answers, from 0 to 1, that equal their completions. */
  exactMatch: number;
  /** The highest `exactMatch` that any model can get. It is under 1 if a prompt comes with different completions. */
  bestExactMatch: number;
  /** Characters to insert, delete or replace to make the answers right, over the characters of the completions. */
  characterErrorRate: number;
  /** The first few. */
  answers: Answer[];
  /** What trivial methods get on the same examples, the best first. */
  baselines: BaselineScore[];
  /** Only under the `labels` template. */
  labelErrors?: LabelErrors;
}

export type ScoredAnswer = Answer & Omit<CompletionLoss, 'completions'> & Pick<Completion, 'finishReason' | 'warnings'>;

export interface PairOptions<Given extends Pair = Pair> {
  /** What the model was trained on. Without it, there are no baselines that look an answer up. */
  training?: Pairs<Pair>;
  /** Sees each completion, in order. */
  onAnswer?(scored: ScoredAnswer, pair: Given): void | Promise<void>;
}

type Pairs<Given extends Pair> = Iterable<Given> | AsyncIterable<Given>;

interface Question<Given> {
  pair: Given;
  history: Message[];
  completion: Text;
}

/** The baselines look at no more of the training examples, which bounds their memory. */
const BASELINE_LIMITS = { examples: 200_000, characters: 16_000_000 };
const SHOWN = 5;
const SHOWN_LENGTH = 200;
/** Answers that are in hand at once, so that short ones are replaced while long ones go on. */
const TOGETHER = 32;
/** An answer that never ends is cut at twice the length of the right one, and this many bytes more. */
const SPARE_BYTES = 32;

const textOf = (text: Text): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(toBytes(text));

function templateOf(model: BltModel, caller: string): Template {
  requireModel(model, caller);
  if (model.config.template) return model.config.template;
  throw new InputError(
    'This model was trained on plain text, and answers no prompts. Train it on pairs first, with --init.',
  );
}

/** @internal */
export function messagesOfPair(pair: Pair): Message[] {
  if (typeof pair === 'object' && pair !== null && 'messages' in pair) return pair.messages;
  if (pair?.prompt === undefined || pair.completion === undefined) {
    throw new InputError(`A pair is { prompt, completion } or { messages }, but got ${kindOf(pair)}.`);
  }
  return [
    { role: 'user', content: pair.prompt },
    { role: 'assistant', content: pair.completion },
  ];
}

async function* questionsOf<Given extends Pair>(pairs: Pairs<Given>): AsyncGenerator<Question<Given>> {
  let found = false;
  for await (const pair of pairs) {
    const messages = messagesOfPair(pair);
    for (const [i, { role, content, train }] of messages.entries()) {
      // An opening or a second answer in a row has no prompt of its own.
      if (role !== 'assistant' || i === 0 || messages[i - 1].role === 'assistant') continue;
      if (train === false) continue;
      found = true;
      yield { pair, history: messages.slice(0, i), completion: content };
    }
  }
  if (!found) throw new InputError('There is no completion to score.');
}

/** The summed loss of a completion and its end, and their length. */
async function lossOf(model: BltModel, template: Template, question: Question<Pair>): Promise<[number, number]> {
  if (template.spelling) {
    const { logProbs } = await scoreContinuations(model, question.history, [question.completion]);
    return [-logProbs[0], toBytes(question.completion).length + 1];
  }
  const prompt = applyTemplate(template, question.history);
  const ids = Int32Array.from([...prompt, ...encode(question.completion, { bos: false }), END_OF_TURN]);
  const session = new Session(model);
  let nats = 0;
  try {
    for (let at = 0; at < ids.length - 1; at += BATCH_BYTES) {
      const targets = ids.subarray(at + 1, at + 1 + BATCH_BYTES);
      const { logits, routes } = await session.feed(ids.subarray(at, at + targets.length));
      const logProbs = targetLogProbs(logits, targets);
      const values = await logProbs.data().finally(() => tf.dispose([logProbs, logits, routes]));
      for (let t = Math.max(0, prompt.length - 1 - at); t < values.length; t++) nats -= values[t];
    }
  } finally {
    session.dispose();
  }
  return [requireFinite(nats, 'a completion'), ids.length - prompt.length];
}

/** Bits per byte of the completions alone. It generates nothing, and so is much faster than `evaluatePairs`. */
export async function completionLoss(model: BltModel, pairs: Pairs<Pair>): Promise<CompletionLoss> {
  const template = templateOf(model, 'completionLoss');
  let [nats, bytes, completions] = [0, 0, 0];
  for await (const question of questionsOf(pairs)) {
    const [loss, length] = await lossOf(model, template, question);
    [nats, bytes, completions] = [nats + loss, bytes + length, completions + 1];
  }
  return { bitsPerByte: nats / bytes / Math.LN2, bytes, completions };
}

/** The library counts UTF-16 units, so each distinct character is first given a unit of its own. */
function editsBetween(a: string, b: string): number {
  const units = new Map([...new Set(a + b)].map((character, i) => [character, String.fromCharCode(i)]));
  const [first, second] = [a, b].map((text) => Array.from(text, (character) => units.get(character)).join(''));
  return distance(first, second);
}

/** The last turn before the completion, and the completion. */
const textsOf = ({ history, completion }: Question<Pair>): Omit<Answer, 'answer'> => ({
  prompt: textOf(history[history.length - 1].content),
  completion: textOf(completion),
});

/** The answers of the model, or of a baseline, against their completions. */
class Matches {
  private readonly total = { answers: 0, right: 0, edits: 0, characters: 0 };

  add(answer: string, completion: string): void {
    const { total } = this;
    total.answers++;
    total.right += Number(answer === completion);
    total.edits += answer === completion ? 0 : editsBetween(answer, completion);
    total.characters += [...completion].length;
  }

  get rates(): Pick<PairScores, 'exactMatch' | 'characterErrorRate'> {
    const { answers, right, edits, characters } = this.total;
    return { exactMatch: right / answers, characterErrorRate: edits / Math.max(1, characters) };
  }
}

async function rivalsOf(
  { spelling }: Template,
  training?: Pairs<Pair>,
): Promise<{ name: BaselineName; answerTo(prompt: string): string; matches: Matches }[]> {
  const known = [];
  let characters = 0;
  if (training) {
    for await (const question of questionsOf(training)) {
      const texts = textsOf(question);
      characters += texts.prompt.length + texts.completion.length;
      if (known.push(texts) === BASELINE_LIMITS.examples || characters > BASELINE_LIMITS.characters) break;
    }
  }
  const baselines = baselinesOf(known, spelling?.kind === 'labels' ? spelling.labels[0] : undefined);
  return Object.entries(baselines).map(([name, answerTo]) => ({
    name: name as BaselineName,
    answerTo,
    matches: new Matches(),
  }));
}

/** Scores the completions, and has the model answer each prompt. Memory is bounded, however many pairs there are. */
export async function evaluatePairs<Given extends Pair>(
  model: BltModel,
  pairs: Pairs<Given>,
  options: PairOptions<Given> = {},
): Promise<PairScores> {
  refuseUnknownOptions(options, ['training', 'onAnswer'], 'evaluatePairs');
  const template = templateOf(model, 'evaluatePairs');
  const total = { nats: 0, bytes: 0, completions: 0 };
  const matches = new Matches();
  const rivals = await rivalsOf(template, options.training);
  const confusions = template.spelling?.kind === 'labels' ? new Confusions() : undefined;
  const answers: Answer[] = [];
  const inHand: [Question<Given>, Promise<Completion>][] = [];
  const best = new BestMatch();

  async function finishOne(): Promise<void> {
    const [question, answering] = inHand[0];
    const { prompt, completion } = textsOf(question);
    const { text: answer, finishReason, warnings } = await answering;
    const [nats, bytes] = await lossOf(model, template, question);
    inHand.shift();
    total.nats += nats;
    total.bytes += bytes;
    best.add(applyTemplate(template, question.history), completion);
    matches.add(answer, completion);
    for (const rival of rivals) rival.matches.add(rival.answerTo(prompt), completion);
    confusions?.add(completion, answer);
    if (total.completions++ < SHOWN) answers.push({ prompt, completion, answer });
    await options.onAnswer?.(
      { prompt, completion, answer, bytes, bitsPerByte: nats / bytes / Math.LN2, finishReason, warnings },
      question.pair,
    );
  }

  try {
    for await (const question of questionsOf(pairs)) {
      const maxBytes = template.spelling ? undefined : 2 * toBytes(question.completion).length + SPARE_BYTES;
      const answering = complete(model, question.history, { maxBytes, temperature: 0 });
      // A failure surfaces when its turn comes.
      answering.catch(() => undefined);
      if (inHand.push([question, answering]) === TOGETHER) await finishOne();
    }
    while (inHand.length > 0) await finishOne();
  } finally {
    await Promise.allSettled(inHand.map(([, answering]) => answering));
  }
  const { nats, bytes, completions } = total;
  return {
    bitsPerByte: nats / bytes / Math.LN2,
    ...matches.rates,
    bestExactMatch: best.matches / completions,
    bytes,
    completions,
    answers,
    baselines: rivals.map((rival) => ({ name: rival.name, ...rival.matches.rates })).sort(bestFirst),
    ...(confusions && { labelErrors: confusions.summary() }),
  };
}

/** Each answer under its prompt, with the right one where they differ. Long texts are shortened. */
export function describeAnswers(answers: Answer[]): string {
  const line = (label: string, text: string): string => {
    const characters = [...text.replaceAll('\n', '\\n')];
    return `${label.padEnd(8)}${characters.slice(0, SHOWN_LENGTH).join('')}${characters.length > SHOWN_LENGTH ? '...' : ''}`;
  };
  const lines = ({ prompt, completion, answer }: Answer): string[] => [
    line('prompt', prompt),
    ...(answer === completion ? [line('right', answer)] : [line('answer', answer), line('wanted', completion)]),
  ];
  return answers.map((answer) => lines(answer).join('\n')).join('\n\n');
}
