import type { Message } from '@entropy-moe/core';
import { type Conversation, type DataOptions, readData } from '../src/index.js';
import { fixture } from './read.js';

export const pairFixture = (name: string): string => fixture(`pairs/${name}`);

export async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const found: Item[] = [];
  for await (const item of items) found.push(item);
  return found;
}

/** Turns that alternate, from the user's. */
export const chat = (...texts: unknown[]): { role: string; content: unknown }[] =>
  texts.map((content, i) => ({ role: i % 2 ? 'assistant' : 'user', content }));

export const chatsIn = async (path: string, options: DataOptions = {}): Promise<Message[][]> =>
  ((await all(readData([path], options))) as Conversation[]).map(({ messages }) => messages);

interface Reading {
  /** Each as its turns with bars between. A system message is in angle brackets, and context in round ones. */
  examples: string[];
  skipped: number;
  notes: string;
  warnings: string;
}

export async function reading(sources: string | string[], options: DataOptions = {}): Promise<Reading> {
  const stream = readData([sources].flat(), options);
  const shown = ({ role, content, train }: Message): string =>
    role === 'system' ? `<${content}>` : train === false ? `(${content})` : `${content}`;
  const examples = (await all(stream)).flatMap((item) =>
    'messages' in item ? item.messages.map(shown).join('|') : [],
  );
  return {
    examples,
    skipped: stream.stats.skipped,
    notes: stream.notes.join('\n'),
    warnings: stream.warnings.join('\n'),
  };
}
