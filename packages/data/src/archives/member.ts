/** A file, a link or a device in an archive. */
export interface Member {
  name: string;
  /** What reading it adds to the bytes that the archive has unpacked to. */
  unpackedBytes: number;
  /** Missing unless it is a regular file. `name` is for messages. */
  read?(name: string): AsyncGenerator<Buffer>;
}
