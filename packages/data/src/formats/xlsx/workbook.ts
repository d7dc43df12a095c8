// The parts of a workbook that its sheets refer to.
import type { FileHandle } from 'node:fs/promises';
import { posix } from 'node:path';
import { InputError } from '@entropy-moe/core';
import type { Member } from '../../archives/member.js';
import { listMembers } from '../../archives/zip.js';
import { LIMITS, tooLarge } from '../../common/limits.js';
import type { ByteSource } from '../../io/byte-source.js';
import { builtInFormat } from './numbers.js';
import { RichText, readXml } from './xml.js';

export interface Workbook {
  /** Of the worksheets that are not hidden, in order. */
  sheetNames: string[];
  /** The XML of the first of them. */
  sheet: AsyncIterable<string>;
  strings: string[];
  /** The number format of each style. */
  formats: (string | undefined)[];
  countsFrom1904: boolean;
}

type Xml = AsyncIterable<string>;

interface Relation {
  id?: string;
  type: string;
  path: string;
}

/** The parts that the one at `path` refers to. The package's own path is empty. */
async function relationsOf(path: string, open: (path: string) => Xml): Promise<Relation[]> {
  const folder = posix.dirname(path);
  const relations: Relation[] = [];
  await readXml(open(posix.join(folder, '_rels', `${posix.basename(path)}.rels`)), {
    open(_, { Id, Type, Target }) {
      if (Type && Target)
        relations.push({ id: Id, type: posix.basename(Type), path: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return relations;
}

async function readStrings(xml: Xml): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await readXml(xml, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? strings.push(rich.take()) : rich.close(name, text)),
  });
  return strings;
}

async function readFormats(xml: Xml): Promise<Workbook['formats']> {
  const stated = new Map<string | undefined, string | undefined>();
  const formats: Workbook['formats'] = [];
  let inCellStyles = false;
  await readXml(xml, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt') stated.set(numFmtId, formatCode);
      else if (name === 'cellXfs') inCellStyles = true;
      else if (name === 'xf' && inCellStyles) formats.push(stated.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return formats;
}

export async function openWorkbook(file: FileHandle, { name, budget }: ByteSource): Promise<Workbook> {
  const members = new Map<string, Member>();
  for await (const member of listMembers(file)) members.set(member.name.toLowerCase(), member);
  /** A part that is missing is empty. */
  async function* open(path = ''): Xml {
    const member = members.get(path.toLowerCase());
    if (!member?.read) return;
    if (member.unpackedBytes > LIMITS.workbookPart)
      throw tooLarge(name, 'the sheet', LIMITS.workbookPart, 'Save it as CSV.');
    budget.spend(member.unpackedBytes);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    for await (const chunk of member.read(name)) yield decoder.decode(chunk, { stream: true });
  }
  const main = (await relationsOf('', open)).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relations = await relationsOf(main, open);
  const sheets: { name: string; path: string }[] = [];
  let countsFrom1904 = false;
  await readXml(open(main), {
    open(tag, attributes) {
      if (tag === 'workbookPr') countsFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      if (tag !== 'sheet' || (attributes.state ?? 'visible') !== 'visible') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const path = relations.find((relation) => relation.id === id && relation.type === 'worksheet')?.path;
      if (path && members.has(path.toLowerCase())) sheets.push({ name: attributes.name ?? '', path });
    },
  });
  if (sheets.length === 0)
    throw new InputError(`${name}: there is no worksheet in it. Save the table as .xlsx or CSV.`);
  const part = (type: string): Xml => open(relations.find((relation) => relation.type === type)?.path);
  return {
    sheetNames: sheets.map((sheet) => sheet.name),
    sheet: open(sheets[0].path),
    strings: await readStrings(part('sharedStrings')),
    formats: await readFormats(part('styles')),
    countsFrom1904,
  };
}
