// `generate` with many prompts: from a file, or typed one after another.
import { createInterface } from 'node:readline';
import type { BltModel, GenerateOptions, Prompt } from '@entropy-moe/blt-model';
import type { Message } from '@entropy-moe/core';
import { type PromptOptions, readPrompts } from '@entropy-moe/data';
import { textOutput } from '../byte-output.js';
import { note, send } from '../output.js';

/** Prompts that are read before any is answered. */
const GROUP = 256;

/** Writes one JSON line for each prompt, in order. The n-th gets `seed + n`. */
export async function answerFile(
  model: BltModel,
  path: string,
  read: PromptOptions,
  options: GenerateOptions,
): Promise<void> {
  const { generateBatch } = await import('@entropy-moe/blt-model');
  let done = 0;
  async function answer(prompts: Prompt[]): Promise<void> {
    const seed = options.seed === undefined ? undefined : options.seed + done;
    const first = done;
    for await (const bytes of generateBatch(model, prompts, { ...options, seed })) {
      const prompt = prompts[done++ - first];
      // A character that is cut short is left out.
      const completion = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes, { stream: true });
      await send(`${JSON.stringify({ [typeof prompt === 'string' ? 'prompt' : 'messages']: prompt, completion })}\n`);
    }
  }
  const waiting: Prompt[] = [];
  for await (const prompt of readPrompts(path, read))
    if (waiting.push(prompt) === GROUP) await answer(waiting.splice(0));
  await answer(waiting);
}

/** Answers each line. A model that has learnt from chats of several turns sees the earlier ones too. */
export async function converse(model: BltModel, options: GenerateOptions, system: Message[]): Promise<void> {
  const { generateStream } = await import('@entropy-moe/blt-model');
  const { template } = model.config;
  const { isTTY } = process.stdin;
  const lines = createInterface({ input: process.stdin, output: isTTY ? process.stderr : undefined });
  lines.on('SIGINT', () => lines.close());
  let open = true;
  lines.on('close', () => {
    open = false;
  });
  const invite = (): void => void (isTTY && open && lines.prompt());
  if (isTTY)
    note(`Type a prompt and press Enter. ${template?.history ? 'An empty line starts a new chat. ' : ''}Ctrl-D ends.`);
  let history: Message[] = [];
  invite();
  for await (const line of lines) {
    if (line === '' || !template?.history) history = [];
    if (line !== '') {
      history.push({ role: 'user', content: line });
      const output = textOutput();
      const bytes: number[] = [];
      for await (const { byte } of generateStream(model, template ? [...system, ...history] : line, options)) {
        if (isTTY && !open) break;
        bytes.push(byte);
        await output.write(Uint8Array.of(byte));
      }
      await output.end();
      history.push({ role: 'assistant', content: Uint8Array.from(bytes) });
    }
    invite();
  }
}
