import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { type BltModel, requireModel } from '@entropy-moe/blt-model';
import { InputError, messageOf, refuseUnknownOptions, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { answer } from './answer.js';
import { CHAT, type Dialect, TEXT } from './dialects.js';
import { excerpt, HttpError, readJsonBody } from './http.js';
import { admitOrigin, answerPreflight, isPreflight } from './origins.js';
import { Queue } from './queue.js';
import { Reply } from './reply.js';
import { type Limits, parseChatRequest, parseCompletionRequest } from './request.js';
import { detokenize, tokenize, tokenizerInfo } from './tokens.js';

/** The options of `serve`. */
export interface ServeOptions extends Partial<Limits> {
  /** The model's id in answers. */
  name?: string;
  /** 127.0.0.1 unless given. There is no authentication. */
  host?: string;
  /** 8000 unless given; 0 takes any free port. */
  port?: number;
  /** A client that takes nothing of its answer for this long is dropped; 30 unless given. */
  maxStallSeconds?: number;
  /** Told of failures that are not the client's fault. */
  onError?: (error: unknown) => void;
}

/** A server that is listening. */
export interface RunningServer {
  /** The base URL for an OpenAI client, ending in `/v1`. */
  url: string;
  /** Drops all connections and waits for the work in hand to stop. The caller still owns the model. */
  close(): Promise<void>;
}

const settingsSchema = z.object({
  name: z.string().default('entropy-moe'),
  host: z.string().min(1).default('127.0.0.1'),
  port: z.int().min(0).max(65_535).default(8000),
  maxBodyBytes: z.int().positive().default(4_000_000),
  maxLength: z.int().positive().optional(),
  maxBatch: z.int().positive().max(1024).default(16),
  maxQueue: z.int().nonnegative().default(64),
  maxStallSeconds: z.number().positive().max(86_400).default(30),
});

const LEAST_DEFAULT_LENGTH = 8192;

type Handler = (request: IncomingMessage, reply: Reply) => Promise<void> | void;

/** By method and path. */
function routesOf(model: BltModel, name: string, limits: Limits): Map<string, Handler> {
  const queue = new Queue(limits.maxBatch, limits.maxQueue);
  const lanes = new Queue(limits.maxBatch);
  const card = { id: name, object: 'model', created: Math.floor(Date.now() / 1000), owned_by: 'entropy-moe' };
  const get =
    (value: object): Handler =>
    (_, reply) =>
      reply.json(value);
  const post =
    (resultOf: (body: unknown) => object): Handler =>
    async (request, reply) =>
      reply.json(resultOf(await readJsonBody(request, limits.maxBodyBytes)));
  const completions =
    (parse: typeof parseCompletionRequest, dialect: Dialect): Handler =>
    async (request, reply) => {
      const parsed = parse(await readJsonBody(request, limits.maxBodyBytes), limits, model.config);
      await queue.run(reply.signal, () => answer({ model, name, lanes, dialect }, parsed, reply));
    };
  return new Map([
    ['POST /v1/completions', completions(parseCompletionRequest, TEXT)],
    ['POST /v1/chat/completions', completions(parseChatRequest, CHAT)],
    ['GET /v1/models', get({ object: 'list', data: [card] })],
    [`GET /v1/models/${encodeURIComponent(name)}`, get(card)],
    ['GET /tokenizer_info', get(tokenizerInfo())],
    ['POST /tokenize', post(tokenize)],
    ['POST /detokenize', post(detokenize)],
  ]);
}

function handlerFor(routes: Map<string, Handler>, request: IncomingMessage): Handler {
  if (isPreflight(request)) return (_, { response }) => answerPreflight(request, response);
  const { method, url = '' } = request;
  const path = url.replace(/\/?(\?.*)?$/, '');
  const handler = routes.get(`${method} ${path}`);
  if (handler) return handler;
  const known = [...routes.keys()];
  const other = known.find((route) => route.endsWith(` ${path}`));
  if (other) throw new HttpError(405, 'method_not_allowed', `Use ${other}.`);
  throw new HttpError(404, 'not_found', `There is no ${excerpt(path) || '/'}. The routes are ${known.join(', ')}.`);
}

async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new InputError(
      `Cannot listen on ${host} port ${port} (${messageOf(error)}). Choose another --port or --host.`,
    );
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/v1`;
}

/** Serves a model over HTTP with OpenAI's completions and chat APIs. */
export async function serve(model: BltModel, options: ServeOptions = {}): Promise<RunningServer> {
  requireModel(model, 'serve');
  refuseUnknownOptions(options, [...Object.keys(settingsSchema.shape), 'onError'], 'Server options');
  const { onError = console.error, ...given } = options;
  const { name, host, port, maxStallSeconds, ...limits } = validate(settingsSchema, given, 'Server options');
  const maxLength = limits.maxLength ?? Math.max(model.config.contextBytes, LEAST_DEFAULT_LENGTH);
  const routes = routesOf(model, name, { ...limits, maxLength });

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const reply = new Reply(response, maxStallSeconds);
    try {
      admitOrigin(request, response);
      await handlerFor(routes, request)(request, reply);
    } catch (error) {
      if (reply.signal.aborted || request.socket.destroyed) return;
      if (!(error instanceof InputError)) onError(error);
      await reply.error(error);
    }
  }

  const inHand = new Set<Promise<void>>();
  const server = createServer((request, response) => {
    const work: Promise<void> = respond(request, response).finally(() => inHand.delete(work));
    inHand.add(work);
  });
  // A step of a large model blocks the event loop; a short timeout would then drop a connection as it is being reused.
  server.keepAliveTimeout = 120_000;
  return {
    url: await listen(server, host, port),
    async close() {
      const closed = new Promise((done) => server.close(done));
      server.closeAllConnections();
      await Promise.all([closed, ...inHand]);
    },
  };
}
