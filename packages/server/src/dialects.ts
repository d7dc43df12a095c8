// How the two completion routes spell their answers.
import type { CompletionChunk } from './complete.js';
import type { CompletionRequest } from './request.js';
import { tokenName } from './tokens.js';

export interface Dialect {
  idPrefix: string;
  object(stream: boolean): string;
  /** The fields of a choice that hold its text. `first` if nothing of this choice has been sent yet. */
  content(chunk: CompletionChunk, request: CompletionRequest, first: boolean): object;
}

const textOf = ({ tokens }: CompletionChunk): string => tokens.map(({ text }) => text).join('');

export const TEXT: Dialect = {
  idPrefix: 'cmpl',
  object: () => 'text_completion',
  content: (chunk, { logprobs }) => ({
    text: textOf(chunk),
    logprobs:
      logprobs === null
        ? null
        : {
            tokens: chunk.tokens.map(({ id }) => tokenName(id)),
            token_logprobs: chunk.tokens.map(({ logProb }) => logProb),
            top_logprobs: chunk.tokens.map(({ top }) => top),
            text_offset: chunk.tokens.map(({ offset }) => offset),
          },
  }),
};

export const CHAT: Dialect = {
  idPrefix: 'chatcmpl',
  object: (stream) => (stream ? 'chat.completion.chunk' : 'chat.completion'),
  content: (chunk, { stream }, first) => ({
    [stream ? 'delta' : 'message']: { ...(first && { role: 'assistant' }), content: textOf(chunk) },
    logprobs: null,
  }),
};
