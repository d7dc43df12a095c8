// Teaching a task: reading the examples, training, and the score beside its baseline.
import type { ExampleFile, Reading } from '../messages.js';
import { button, byId, counted, field, fillTable, forThePage, onStart, percent, reporting } from './dom.js';
import { lab } from './lab.js';
import { runTraining } from './run.js';
import { SAMPLES, sampleFile } from './samples.js';

const select = byId<HTMLSelectElement>;
const SHOWN_LENGTH = 200;

let chosen: ExampleFile | undefined;
/** Why the chosen examples cannot be learnt as they are. */
let problem: Error | undefined;

const shortened = (text: string): string => (text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);

function show(file: File, { count, first, fields, promptFields, completionField, guessed, notes }: Reading): void {
  const guess = guessed ? ['Check that these are the right columns.'] : [];
  const sentences = [`${file.name} has ${counted(count, 'example')}.`, ...guess, ...notes.map(forThePage)];
  byId('reading-summary').textContent = sentences.join(' ');
  for (const [id, taken] of [
    ['prompt-field', promptFields[0]],
    ['answer-field', completionField],
  ] as const) {
    const titleOf = (name: string): string => (/^\d+$/.test(name) ? `column ${name}` : name);
    select(id).replaceChildren(...fields.map((name) => new Option(titleOf(name), name, false, name === taken)));
  }
  byId('columns').hidden = fields.length === 0;
  fillTable('preview', [['Prompt', 'Answer'], ...first.map(({ prompt, answer }) => [prompt, answer].map(shortened))]);
  byId('reading').hidden = false;
}

async function read(source: ExampleFile): Promise<void> {
  [chosen, problem] = [source, undefined];
  fillTable('preview', []);
  byId('reading-summary').textContent = '';
  byId('reading').hidden = !source.fields;
  try {
    if (source.fields && source.fields.promptField === source.fields.completionField)
      throw new Error('The prompt and the answer are the same column. Choose two different ones.');
    const reading = await lab.describeExamples(source);
    if (chosen === source) show(source.file, reading);
  } catch (error) {
    if (chosen !== source) return;
    problem = error as Error;
    throw error;
  }
}

export function takeExamples(file: File): Promise<boolean> {
  select('sample').value = '';
  byId('teach').scrollIntoView({ block: 'nearest' });
  return reporting('teach', () => read({ file }));
}

async function teach(): Promise<void> {
  if (!chosen || problem) throw problem ?? new Error('First choose a file of examples, or take a sample.');
  fillTable('scores', []);
  const minutes = field('teach-minutes').valueAsNumber || undefined;
  const outcome = await runTraining('teach', chosen.file.name.replace(/\.\w+$/, ''), { ...chosen, minutes });
  if (!outcome?.scores) return;
  fillTable('scores', [
    [`On ${counted(outcome.heldOut ?? 0, 'held-out example')}`, 'Exactly right', 'Wrong characters'],
    ...outcome.scores.map(({ name, exactMatch, characterErrorRate }) => [
      name,
      percent(exactMatch),
      percent(characterErrorRate),
    ]),
  ]);
}

export function setUpTeaching(): void {
  const [picker, samples] = [field('examples'), select('sample')];
  button('choose-examples').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    const [file] = picker.files ?? [];
    picker.value = '';
    if (file) takeExamples(file);
  });
  samples.append(...Object.entries(SAMPLES).map(([name, { title }]) => new Option(title, name)));
  samples.addEventListener('change', () => {
    if (samples.value) reporting('teach', async () => read({ file: await sampleFile(samples.value) }));
  });
  byId('columns').addEventListener('change', () => {
    const fields = { promptField: select('prompt-field').value, completionField: select('answer-field').value };
    reporting('teach', () => read({ file: chosen?.file as File, fields }));
  });
  onStart('teach', teach, () => lab.stopTraining());
}
