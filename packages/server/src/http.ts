import type { IncomingMessage, ServerResponse } from 'node:http';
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

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  const body = JSON.stringify(value);
  response.writeHead(status, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) });
  response.end(body);
}

/** Sends one server-sent event, and before the first the headers. */
export function sendEvent(response: ServerResponse, data: string): void {
  if (!response.headersSent) {
    response.writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8', 'cache-control': 'no-cache' });
  }
  response.write(`data: ${data}\n\n`);
}

export function sendError(response: ServerResponse, error: unknown): void {
  const fallback =
    error instanceof InputError ? { status: 400, code: 'invalid_request' } : { status: 500, code: 'internal_error' };
  const { status, code } = error instanceof HttpError ? error : fallback;
  const type = status >= 500 ? 'server_error' : status === 429 ? 'rate_limit_error' : 'invalid_request_error';
  const body = { error: { message: messageOf(error), type, param: null, code } };
  if (response.headersSent) {
    sendEvent(response, JSON.stringify(body));
    response.end();
    return;
  }
  if (status === 429) response.setHeader('retry-after', '1');
  sendJson(response, body, status);
  // A client that is still sending would otherwise never get to read the answer.
  response.req.resume();
}
