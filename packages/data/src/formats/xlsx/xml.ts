import { Parser } from 'htmlparser2';

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace's prefix. */
export interface XmlListener {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what has come since the latest tag. */
  close?(name: string, text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Tells `listener` of each element, and pauses after each chunk. */
export async function* parseXml(chunks: AsyncIterable<string>, listener: XmlListener): AsyncGenerator<void> {
  let text = '';
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        text = '';
        listener.open?.(localName(name), attributes);
      },
      ontext(more) {
        text += more;
      },
      onclosetag(name) {
        listener.close?.(localName(name), text);
        text = '';
      },
    },
    { xmlMode: true },
  );
  for await (const chunk of chunks) {
    parser.write(chunk);
    yield;
  }
}

export async function readXml(chunks: AsyncIterable<string>, listener: XmlListener): Promise<void> {
  for await (const _ of parseXml(chunks, listener));
}

/** Collects the text of a string, which may come in runs of several styles. */
export class RichText {
  private text = '';
  /** Whether the open element is a guide to the pronunciation, which is no part of the text. */
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.inGuide = false;
    else if (name === 't' && !this.inGuide) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return cellText(text);
  }
}

/** Excel escapes control characters as in `_x000D_`. Line ends become LF, as in a CSV cell. */
export const cellText = (text: string): string =>
  text
    .replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\r\n?/g, '\n');
