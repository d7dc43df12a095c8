// What the user is told about the fields of records: those that were chosen, those that were not, and records skipped.
import { listNames } from '../common/fields.js';
import { countOf, type Finding } from '../common/notes.js';

const fieldList = (names: string[]): string => `the field${names.length === 1 ? '' : 's'} ${listNames(names, 20)}`;
const records = (count: number): string => countOf(count, 'record');

export const FINDINGS = {
  chosen: { say: (_, [choice]) => `${choice}. To choose others, pass --prompt-field and --completion-field.` },
  ignored: { say: (_, names) => `ignored ${fieldList(names)}.` },
  ignoredMaterial: {
    isWarning: true,
    say: (_, names) =>
      `ignored ${fieldList(names)}, on which the answers may depend. ` +
      'To make one prompt of several fields, pass --prompt-field for each.',
  },
  media: {
    isWarning: true,
    say: (count, names) =>
      `ignored ${fieldList(names)} of ${records(count)}, since a model reads only text. ` +
      'Remove the records whose answers depend on more than that.',
  },
  tools: { say: (count) => `the "tools" of ${records(count)} became part of the system message.` },
  weights: { say: (count) => `counted a weight other than 0 or 1 as 1, in ${countOf(count, 'answer')}.` },
  context: { say: (count) => `kept ${countOf(count, 'answer')} as context only, neither learnt nor scored.` },
  emptyPrompt: { say: (count) => `the prompt is empty in ${records(count)}.` },
  unanswered: { say: (count) => `skipped ${records(count)} without a completion.` },
  unlabelled: { say: (count) => `skipped ${records(count)} with the label -1, which stands for none.` },
  allContext: { say: (count) => `skipped ${records(count)} in which no answer is to be learnt.` },
  rejected: { say: (count, [mark]) => `skipped ${records(count)} whose ${mark}, which marks an answer as bad.` },
  perhapsRejected: {
    isWarning: true,
    say: (count, [mark]) => `kept ${records(count)} whose ${mark}. If that marks an answer as bad, remove them.`,
  },
  perhapsUnlabelled: {
    isWarning: true,
    say: (count) => `the label is -1 in ${records(count)}, and counts as a class. If it stands for none, remove them.`,
  },
  textOverPair: {
    say: (_, [flags]) =>
      `read the "text" field as plain text. To read prompts with completions instead, pass ${flags}.`,
  },
  textOverLabel: {
    isWarning: true,
    say: (_, [flags]) =>
      `read as plain text, without its labels. To learn or score those, pass ${flags}. ` +
      'If the text is all you want, pass --text-field text.',
  },
} satisfies Record<string, Finding>;
