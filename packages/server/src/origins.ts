// Which web pages may call the server, and the CORS headers that let them.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from './http.js';

const LOOPBACK_ORIGIN = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/** Lets a page on loopback read the answer, and refuses any other: every open page can make a browser post here. */
export function admitOrigin({ headers: { origin } }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('vary', 'origin');
  if (!origin) return;
  if (!LOOPBACK_ORIGIN.test(origin)) {
    throw new HttpError(403, 'foreign_origin', 'Requests made by pages of other sites are refused.');
  }
  response.setHeader('access-control-allow-origin', origin);
  response.setHeader('access-control-expose-headers', 'retry-after');
}

export const isPreflight = ({ method, headers }: IncomingMessage): boolean => method === 'OPTIONS' && !!headers.origin;

/** It allows every path, so that a page gets to read the error for a wrong one. */
export function answerPreflight({ headers }: IncomingMessage, response: ServerResponse): void {
  response.writeHead(204, {
    'access-control-allow-methods': 'GET, POST',
    // Clients add headers of their own, and the wildcard does not cover `authorization`.
    'access-control-allow-headers': headers['access-control-request-headers'] ?? 'authorization, content-type',
    'access-control-max-age': '600',
    vary: 'origin, access-control-request-headers',
  });
  response.end();
}
