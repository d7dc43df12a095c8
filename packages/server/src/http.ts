import type { IncomingMessage } from 'node:http';
import { InputError, messageOf } from '@entropy-moe/core';

/** A refusal with its HTTP status and OpenAI-style code. A plain `InputError` is a 400. */
export class HttpError extends InputError {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export async function readJsonBody(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  const tooLarge = (): HttpError =>
    new HttpError(413, 'body_too_large', `The request body is over ${maxBytes} bytes. Send fewer prompts at once.`);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch (error) {
    throw new HttpError(400, 'invalid_json', `The request body is not JSON in UTF-8: ${messageOf(error)}`);
  }
}

/** The start of a text, for an error that repeats its input. */
export const excerpt = (text: string, length = 60): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;
