import { readDocuments } from '@entropy-moe/data';

export async function wholeDocuments(sources: string[]): Promise<Uint8Array[]> {
  const [documents, pieces]: Uint8Array[][] = [[], []];
  for await (const { bytes, last } of readDocuments(sources)) {
    pieces.push(bytes.slice());
    if (last) documents.push(Buffer.concat(pieces.splice(0)));
  }
  return documents;
}
