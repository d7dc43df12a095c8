// What is said of records that are read for their text alone, though they have other fields.
import { findName, foldName, printable } from '../common/fields.js';
import type { Notes } from '../common/notes.js';
import type { PairRequest } from '../common/options.js';
import { FINDINGS } from './findings.js';
import { layoutOf, sidesIn } from './layouts.js';

/** Names of a field that is usually to be predicted from a text. */
const LABEL_FIELD =
  /^(.*[_ -])?(labels?|class|category|target|sentiment|polarity|emotion|intent|spam|summary|translation|answer|output|response|completion)(_(text|name|id))?$/;

const flag = (name: string, field: string): string =>
  `--${name}-field ${/^[\w.-]+$/.test(field) ? field : `"${printable(field)}"`}`;

export function noteTextRecord(names: readonly string[], request: PairRequest, notes: Notes, file: string): void {
  const { textField } = request;
  const wanted = textField ?? 'text';
  const text = findName(names, wanted) ?? findName(names, wanted.split('.')[0]);
  const others = names.filter((name) => name !== text && name !== '');
  if (text === undefined || others.length === 0) return;
  notes.found(FINDINGS.ignored, file, others);
  if (textField !== undefined) return;
  const label = others.find((name) => LABEL_FIELD.test(foldName(name)));
  if (sidesIn(others, {})) {
    const { prompt, completion = '', chat } = layoutOf(others, {});
    const flags = [...prompt.map((field) => flag('prompt', field)), flag('completion', chat ?? completion)];
    notes.found(FINDINGS.textOverPair, file, [flags.join(' ')]);
  } else if (label) notes.found(FINDINGS.textOverLabel, file, [`${flag('prompt', text)} ${flag('completion', label)}`]);
}
