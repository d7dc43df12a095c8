// How the two completion routes spell their answers.
import type { Piece } from './complete.js';
import type { CompletionRequest } from './request.js';
import { tokenName } from './tokens.js';

export interface Dialect {
  idPrefix: string;
  object(stream: boolean): string;
  /** The fields of a choice that hold its text. `first` if nothing of this choice has been sent yet. */
  content(piece: Piece, request: CompletionRequest, first: boolean): object;
}

const textOf = ({ tokens }: Piece): string => tokens.map(({ text }) => text).join('');

export const TEXT: Dialect = {
  idPrefix: 'cmpl',
  object: () => 'text_completion',
  content: (piece, { logprobs }) => ({
    text: textOf(piece),
    logprobs:
      logprobs === null
        ? null
        : {
            tokens: piece.tokens.map(({ id }) => tokenName(id)),
            token_logprobs: piece.tokens.map(({ logProb }) => logProb),
            top_logprobs: piece.tokens.map(({ top }) => top),
            text_offset: piece.tokens.map(({ offset }) => offset),
          },
  }),
};

export const CHAT: Dialect = {
  idPrefix: 'chatcmpl',
  object: (stream) => (stream ? 'chat.completion.chunk' : 'chat.completion'),
  content: (piece, { stream }, first) => ({
    [stream ? 'delta' : 'message']: { ...(first && { role: 'assistant' }), content: textOf(piece) },
    logprobs: null,
  }),
};
