// An example as a task model sees it, for a reader.
import { InputError } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import type { BltModel } from '../model.js';
import { symbolNames } from '../spelling/aligned-ids.js';
import { questionIn, spellerOf } from '../spelling/of-template.js';
import { answerIds } from '../spelling/speller.js';
import { promptIds } from '../template.js';
import { scoreIds, type TextScore } from './score.js';

/**
 * @internal The ids into which a model's template turns a prompt and its answer, and how they are patched and routed. Under
 * `aligned` they are not bytes, and `names` says what each stands for.
 */
export async function showAnswer(
  model: BltModel,
  prompt: string,
  answer: string,
): Promise<TextScore & { ids: Int32Array; names?: string[] }> {
  const given = promptIds(model.config, prompt);
  const spelling = model.config.template?.spelling;
  const row = spelling && spellerOf(spelling).rows(questionIn(given), answer)[0];
  if (spelling && !row) throw new InputError('The template of this model cannot spell that answer to that prompt.');
  const ids = row?.ids ?? packIds([given, Int32Array.from(answerIds(answer))]);
  const names = row && spelling.kind === 'aligned' ? symbolNames(spelling, row) : undefined;
  return { ...(await scoreIds(model, ids)), ids, names };
}
