import { type BltModel, defaultTemperature, generateStream } from '@entropy-moe/blt-model';

/** Stands in a sample where the model ended a document. */
const DOCUMENT_END = '[end of document]\n';

/** From fewer documents, a model does not learn how one begins. */
const LEAST_DOCUMENTS = 20;

/** About `bytes` of text from the model. Where it ends a document, that is marked and another begins. */
export async function sampleOf(model: BltModel, bytes: number, seed: number, documents: number): Promise<string> {
  const start = documents < LEAST_DOCUMENTS ? '\n' : '';
  let sample = '';
  // An end counts as a byte, so that a model that writes only empty documents stops too.
  for (let left = bytes, document = 0; left > 0; left--, document++) {
    for await (const { text } of generateStream(model, start, {
      maxBytes: left,
      temperature: defaultTemperature('trainingSample', model.config),
      seed: seed + document,
    })) {
      sample += text;
      left--;
    }
    if (left > 0) sample += /(^|\s)$/.test(sample) ? DOCUMENT_END : ` ${DOCUMENT_END}`;
  }
  return sample;
}
