// How well a model answers prompts whose right completions are known.
import {
  answersInHand,
  applyTemplate,
  type BltModel,
  type Completion,
  complete,
  type GenerateOptions,
  type Template,
} from '@entropy-moe/blt-model';
import { InputError, refuseUnknownOptions, toBytes } from '@entropy-moe/core';
import { distance } from 'fastest-levenshtein';
import { type BaselineName, type BaselineScore, baselinesOf, bestFirst } from './baselines.js';
import { BestMatch } from './best-match.js';
import { type CompletionLoss, isPacked, lossOf } from './completion-loss.js';
import { Confusions, type LabelErrors } from './confusions.js';
import { type Pair, type Pairs, type Question, questionsOf, templateOf, textsOf } from './questions.js';
import { ConfidenceTally, type Reliability } from './reliability.js';

/** A model's answer beside the right one. */
export interface Answer {
  /** The last turn before the completion. */
  prompt: string;
  completion: string;
  /** What the model says at temperature 0. */
  answer: string;
}

/** What `evaluatePairs` gives. */
export interface PairScores extends CompletionLoss, Reliability {
  /** The share of the answers, from 0 to 1, that equal their completions. */
  exactMatch: number;
  /** The highest `exactMatch` that any model can get. It is under 1 if a prompt comes with different completions. */
  bestExactMatch: number;
  /** Characters to insert, delete or replace to make the answers right, over the characters of the completions. */
  characterErrorRate: number;
  /** Whether the model's confidence was fitted to held-out examples, or is only its own probability. */
  calibrated: boolean;
  /** Only with `best`: the share of the completions that are among so many answers. */
  amongBest?: { best: number; exactMatch: number };
  /** The first few. */
  answers: Answer[];
  /** What trivial methods get on the same examples, the best first. */
  baselines: BaselineScore[];
  /** Only under the `labels` template. */
  labelErrors?: LabelErrors;
}

/** One answer of an evaluation, with its scores. */
export type ScoredAnswer = Answer &
  Omit<CompletionLoss, 'completions'> &
  Pick<Completion, 'finishReason' | 'warnings' | 'confidence' | 'probability' | 'answers'>;

/** The options of `evaluatePairs`. */
export interface PairOptions<Given extends Pair = Pair> extends Pick<GenerateOptions, 'best' | 'constraint'> {
  /** Also count the answers that have this confidence. The other scores are still those of all. */
  minConfidence?: number;
  /** What the model was trained on. Without it, there are no baselines that look an answer up. */
  training?: Pairs<Pair>;
  /** Sees each completion, in order. */
  onAnswer?(scored: ScoredAnswer, pair: Given): void | Promise<void>;
}

/** The baselines look at no more of the training examples, which bounds their memory. */
const BASELINE_LIMITS = { examples: 200_000, characters: 16_000_000 };
const SHOWN = 5;
const SHOWN_LENGTH = 200;
/** An answer that never ends is cut at twice the length of the right one, and this many bytes more. */
const SPARE_BYTES = 32;

/** The library counts UTF-16 units, so each distinct character is first given a unit of its own. */
function editsBetween(a: string, b: string): number {
  const units = new Map([...new Set(a + b)].map((character, i) => [character, String.fromCharCode(i)]));
  const [first, second] = [a, b].map((text) => Array.from(text, (character) => units.get(character)).join(''));
  return distance(first, second);
}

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
  refuseUnknownOptions(options, ['training', 'onAnswer', 'best', 'constraint', 'minConfidence'], 'evaluatePairs');
  const { best: count, constraint, minConfidence } = options;
  if (minConfidence !== undefined && !(minConfidence >= 0 && minConfidence <= 1))
    throw new InputError('evaluatePairs: minConfidence must be a number from 0 to 1.');
  const template = templateOf(model, 'evaluatePairs');
  const total = { nats: 0, bytes: 0, completions: 0, amongBest: 0 };
  const matches = new Matches();
  const confidences = new ConfidenceTally(minConfidence);
  const rivals = await rivalsOf(template, options.training);
  const confusions = template.spelling?.kind === 'labels' ? new Confusions() : undefined;
  const answers: Answer[] = [];
  const inHand: [Question<Given>, Promise<[Completion, [number, number]?]>][] = [];
  const together = answersInHand(model.config);
  const best = new BestMatch();

  async function finishOne(): Promise<void> {
    const [question, answering] = inHand[0];
    const { prompt, completion } = textsOf(question);
    const [{ text: answer, finishReason, warnings, confidence, probability, answers: found }, loss] = await answering;
    const [nats, bytes] = loss ?? (await lossOf(model, template, question));
    inHand.shift();
    total.nats += nats;
    total.bytes += bytes;
    best.add(applyTemplate(template, question.history), completion);
    matches.add(answer, completion);
    confidences.add(confidence, answer === completion);
    if (found?.some(({ text }) => text === completion)) total.amongBest++;
    for (const rival of rivals) rival.matches.add(rival.answerTo(prompt), completion);
    confusions?.add(completion, answer);
    if (total.completions++ < SHOWN) answers.push({ prompt, completion, answer });
    const scored = { prompt, completion, answer, bytes, bitsPerByte: nats / bytes / Math.LN2, finishReason, warnings };
    await options.onAnswer?.({ ...scored, confidence, probability, ...(found && { answers: found }) }, question.pair);
  }

  try {
    for await (const question of questionsOf(pairs)) {
      const spare = SPARE_BYTES + (constraint?.start.shortest ?? 0);
      const maxBytes = template.spelling ? undefined : 2 * toBytes(question.completion).length + spare;
      const answer = complete(model, question.history, { maxBytes, temperature: 0, best: count, constraint });
      // Long rows would only take turns, and each hold its caches.
      const answering = Promise.all([
        answer,
        isPacked(template, question) ? lossOf(model, template, question) : undefined,
      ]);
      // A failure surfaces when its turn comes.
      answering.catch(() => undefined);
      // The model stays busy with the later half, and the next ones start together.
      if (inHand.push([question, answering]) === 2 * together) while (inHand.length > together) await finishOne();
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
    ...confidences.summary(),
    calibrated: Boolean(template.calibration),
    ...(count && { amongBest: { best: count, exactMatch: total.amongBest / completions } }),
    bytes,
    completions,
    answers,
    baselines: rivals.map((rival) => ({ name: rival.name, ...rival.matches.rates })).sort(bestFirst),
    ...(confusions && { labelErrors: confusions.summary() }),
  };
}

/** @internal Each answer under its prompt, with the right one where they differ. Long texts are shortened. */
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
