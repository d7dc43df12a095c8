// From pairs and chats to the completions that are scored, each with the turns before it.
import { type BltModel, requireModel, type Template } from '@entropy-moe/blt-model';
import { InputError, kindOf, type Message, type Text, toBytes } from '@entropy-moe/core';

/** A prompt with its completion, or a chat, in which each of the assistant's turns is scored unless it has `train: false`. */
export type Pair = { prompt: Text; completion: Text } | { messages: Message[] };

export type Pairs<Given extends Pair> = Iterable<Given> | AsyncIterable<Given>;

export interface Question<Given> {
  pair: Given;
  history: Message[];
  completion: Text;
}

const textOf = (text: Text): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(toBytes(text));

export function templateOf(model: BltModel, caller: string): Template {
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

export async function* questionsOf<Given extends Pair>(pairs: Pairs<Given>): AsyncGenerator<Question<Given>> {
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

/** The last turn before the completion, and the completion. */
export const textsOf = ({ history, completion }: Question<Pair>): { prompt: string; completion: string } => ({
  prompt: textOf(history[history.length - 1].content),
  completion: textOf(completion),
});
