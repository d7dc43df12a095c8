// The library's own stream holds a global lock until its end, so an xz file inside another, or beside one that is still
// open, would wait for ever. Its WebAssembly build of XZ Embedded is called here directly, and its version is pinned.
import library from 'xz-decompress';
import { UnsupportedError } from './errors.js';

interface XzModule {
  memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

interface XzLoader {
  _getModuleInstance(): Promise<void>;
  _moduleInstance: { exports: XzModule };
}

/** The 32-bit words that a context starts with. */
const FIELD = { bufferSize: 0, input: 1, inputRead: 2, output: 4, outputWritten: 5 } as const;
const OK = 0;
const STREAM_END = 1;
const UNSUPPORTED: Record<number, string> = { 4: 'a dictionary above 64 MiB', 6: 'a filter or a SHA-256 check' };

const loader = library.XzReadableStream as unknown as XzLoader;
await loader._getModuleInstance();
const xz = loader._moduleInstance.exports;

/** Any call may move the module's memory, so no view of it is kept. */
class XzDecoder {
  private readonly context = xz.create_context();

  private get fields(): Uint32Array {
    return new Uint32Array(xz.memory.buffer, this.context, 6);
  }

  /** Empty input says that the file has ended. */
  step(input: Buffer): { read: number; output: Buffer; ended: boolean } {
    const supplied = input.subarray(0, this.fields[FIELD.bufferSize]);
    new Uint8Array(xz.memory.buffer).set(supplied, this.fields[FIELD.input]);
    xz.supply_input(this.context, supplied.length);
    const status = xz.get_next_output(this.context);
    if (UNSUPPORTED[status]) throw new UnsupportedError(UNSUPPORTED[status]);
    if (status !== OK && status !== STREAM_END)
      throw new Error(input.length > 0 ? 'corrupt data' : 'unexpected end of file');
    const { fields } = this;
    const output = Buffer.from(new Uint8Array(xz.memory.buffer, fields[FIELD.output], fields[FIELD.outputWritten]));
    fields[FIELD.outputWritten] = 0;
    return { read: fields[FIELD.inputRead], output, ended: status === STREAM_END };
  }

  dispose(): void {
    xz.destroy_context(this.context);
  }
}

/** Unpacks any number of xz streams. */
export async function* unxz(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const decoder = new XzDecoder();
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const { read, output } = decoder.step(chunk.subarray(at));
        at += read;
        if (output.length > 0) yield output;
      }
    }
    if (!decoder.step(Buffer.alloc(0)).ended) throw new Error('unexpected end of file');
  } finally {
    decoder.dispose();
  }
}
