// `generate` with many results: samples of one prompt, the prompts of a file, or those that are typed.
import { createInterface } from 'node:readline';
import type { BltModel, Completion, FinishReason, GenerateOptions, Prompt } from '@entropy-moe/blt-model';
import { InputError, type Message, type Text, toBytes } from '@entropy-moe/core';
import { type PromptOptions, readPrompts } from '@entropy-moe/data';
import { assessmentFields, textOrNull } from '../answer-options.js';
import { printAnswer } from '../answer-output.js';
import { jsonLine, textOutput } from '../byte-output.js';
import { gatheredOutput, note, send, withCommas } from '../output.js';
import { hearSignals } from '../signals.js';
import { AnswerCount } from '../status-line.js';
import { cutWarnings, Tally, warn } from '../warnings.js';

/** Yields the completions in order, the n-th with `seed + n`, and at the end warns once of each kind of trouble. */
async function* completeAll(
  model: BltModel,
  prompts: Iterable<Prompt> | AsyncIterable<Prompt>,
  options: GenerateOptions,
  placeOf: (number: string) => string,
  progress?: AnswerCount,
): AsyncGenerator<[Prompt, Completion]> {
  const { completeBatch } = await import('@entropy-moe/blt-model');
  const [long, cut] = [new Tally(), new Tally()];
  const waiting: Prompt[] = [];
  async function* noted(): AsyncGenerator<Prompt> {
    for await (const prompt of prompts) yield waiting[waiting.push(prompt) - 1];
  }
  let done = 0;
  try {
    for await (const completion of completeBatch(model, noted(), options)) {
      done++;
      const cutShort = cutWarnings(model, completion, options);
      if (completion.warnings.length + cutShort.length > 0) {
        const place = placeOf(withCommas(done));
        long.add(place, completion.warnings);
        cut.add(place, cutShort);
      }
      yield [waiting.shift() as Prompt, completion];
      progress?.add();
    }
  } finally {
    progress?.clear();
    for (const warning of [...long.warnings, ...cut.warnings]) warn(warning);
  }
}

/** Prints each sample when it and those before it are done. `shown` goes before each. */
export async function generateSamples(
  model: BltModel,
  prompts: Prompt[],
  options: GenerateOptions,
  { shown, json }: { shown: Text; json?: boolean },
): Promise<void> {
  const samples: (string | null)[] = [];
  const finishReasons: FinishReason[] = [];
  const confidences: number[] = [];
  let first: object | undefined;
  for await (const [, completion] of completeAll(model, prompts, options, (n) => `sample ${n}`)) {
    const { bytes, finishReason, confidence } = completion;
    finishReasons.push(finishReason);
    if (json) {
      samples.push(textOrNull(completion));
      confidences.push(confidence);
      first ??= { text: samples[0], ...assessmentFields(completion), finishReason };
      continue;
    }
    const output = textOutput();
    for (const part of [`--- sample ${finishReasons.length} ---\n`, shown, bytes]) await output.write(toBytes(part));
    await output.end();
  }
  if (json) await send(jsonLine({ ...first, samples, finishReasons, confidences }));
}

/** The reader advises --raw for a file that is no text, but here that flag is about output, and is refused. */
async function* promptsIn(path: string, read: PromptOptions): AsyncGenerator<Prompt> {
  try {
    yield* readPrompts(path, { ...read, keepBlank: true });
  } catch (error) {
    if (error instanceof InputError) error.message = error.message.replace(/, or pass --raw[^.]*\.$/, '.');
    throw error;
  }
}

/** Writes one JSON line for each line or record, in order, so that the rows can be laid beside the input. */
export async function answerFile(
  model: BltModel,
  path: string,
  read: PromptOptions,
  options: GenerateOptions,
): Promise<void> {
  const placeOf = (n: string): string => `${path === '-' ? 'standard input' : path}, prompt ${n}`;
  const [progress, rows] = [new AnswerCount(process.stdout.isTTY), gatheredOutput()];
  const { signal, release } = hearSignals();
  const written = (): string =>
    `${withCommas(progress.count)} ${progress.count === 1 ? 'row was' : 'rows were'} written.`;
  try {
    const answers = completeAll(model, promptsIn(path, read), { ...options, signal }, placeOf, progress);
    for await (const [prompt, answer] of answers) {
      const { finishReason } = answer;
      const given = { [typeof prompt === 'string' ? 'prompt' : 'messages']: prompt };
      await rows.write(
        jsonLine({ ...given, completion: textOrNull(answer), ...assessmentFields(answer), finishReason }),
      );
    }
    await rows.flush();
  } catch (error) {
    await rows.flush();
    if (signal.aborted) {
      note(`Stopped. ${written()}`);
      // A read of a pipe may still be waiting.
      process.exit(signal.reason);
    }
    if (path === '-') process.stdin.destroy();
    if (error instanceof InputError && progress.count > 0) error.message += ` Before it, ${written()}`;
    throw error;
  } finally {
    release();
  }
}

/** Answers each line. A model that has learnt from chats of several turns sees the earlier ones too. */
export async function converse(model: BltModel, options: GenerateOptions, system: Message[]): Promise<void> {
  const { template } = model.config;
  const { isTTY } = process.stdin;
  const lines = createInterface({ input: process.stdin, output: isTTY ? process.stderr : undefined });
  lines.on('SIGINT', () => lines.close());
  // A pipe closes while its lines are still being answered. On a terminal, closing ends the answer too.
  const closed = new AbortController();
  if (isTTY) lines.on('close', () => closed.abort());
  const { signal } = closed;
  const invite = (): void => void (isTTY && !signal.aborted && lines.prompt());
  if (isTTY)
    note(`Type a prompt and press Enter. ${template?.history ? 'An empty line starts a new chat. ' : ''}Ctrl-D ends.`);
  let history: Message[] = [];
  invite();
  for await (const line of lines) {
    if (line === '' || !template?.history) history = [];
    if (line !== '') {
      history.push({ role: 'user', content: line });
      const output = textOutput();
      const prompt = template ? [...system, ...history] : line;
      const completion = await printAnswer(model, prompt, { ...options, signal }, output).catch((error) =>
        signal.aborted ? undefined : Promise.reject(error),
      );
      if (!completion) return output.end();
      if (completion.withheld) history.pop();
      else history.push({ role: 'assistant', content: completion.bytes });
    }
    invite();
  }
}
