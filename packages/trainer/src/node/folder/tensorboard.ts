// TensorBoard's event files: checksummed records, each one protocol buffer with a step's scalars.
import { closeSync, mkdirSync, openSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Phase, StepRecord } from '../../run/progress.js';
import { writeAll } from '../corpus/cache.js';

const FOLDER = 'tensorboard';
const OWN_FILE = /^events\.out\.tfevents\.\d+\.entropy-moe$/;

const CRC32C = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  return crc;
});

function withChecksum(bytes: Uint8Array): Buffer {
  const crc = ~bytes.reduce((sum, byte) => CRC32C[(sum ^ byte) & 0xff] ^ (sum >>> 8), ~0);
  const masked = Buffer.alloc(4);
  masked.writeUInt32LE((((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0);
  return Buffer.concat([bytes, masked]);
}

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];

/** Protocol buffer fields, by wire type. */
const field = {
  integer: (id: number, value: number): Buffer => Buffer.from([id << 3, ...varint(value)]),
  double: (id: number, value: number): Buffer =>
    Buffer.from([(id << 3) | 1, ...new Uint8Array(Float64Array.of(value).buffer)]),
  bytes: (id: number, ...parts: Buffer[]): Buffer => {
    const value = Buffer.concat(parts);
    return Buffer.concat([Buffer.from([(id << 3) | 2, ...varint(value.length)]), value]);
  },
  float: (id: number, value: number): Buffer =>
    Buffer.from([(id << 3) | 5, ...new Uint8Array(Float32Array.of(value).buffer)]),
};

function scalarsOf(phase: Phase, record: StepRecord): [string, number][] {
  const { loss, balance, gradientNorm, rate, validBytes, patches, seconds, expertLoad, validationBitsPerByte } = record;
  const shared = { loss, gradient_norm: gradientNorm, rate, bytes_per_second: validBytes / seconds };
  const named = (prefix: string, values: Record<string, number>): [string, number][] =>
    Object.entries(values).map(([name, value]) => [`${prefix}/${name}`, value]);
  if (phase === 'entropy') return named('entropy_model', shared);
  return [
    ...named('train', { ...shared, balance, mean_patch_length: validBytes / patches }),
    ...named('validation', validationBitsPerByte === undefined ? {} : { bits_per_byte: validationBitsPerByte }),
    ...expertLoad.flatMap((loads, layer) =>
      loads.map((load, expert): [string, number] => [`expert_load_layer_${layer}/expert_${expert}`, load]),
    ),
  ];
}

/** Removes the event files of earlier sessions, whose last steps a resumed run repeats. */
export function clearEvents(runFolder: string): void {
  const folder = join(runFolder, FOLDER);
  if (!readdirSync(runFolder).includes(FOLDER)) return;
  for (const name of readdirSync(folder)) if (OWN_FILE.test(name)) rmSync(join(folder, name));
}

export class EventWriter {
  private readonly descriptor: number;

  constructor(runFolder: string) {
    const folder = join(runFolder, FOLDER);
    mkdirSync(folder, { recursive: true });
    this.descriptor = openSync(join(folder, `events.out.tfevents.${Date.now()}.entropy-moe`), 'w');
    this.event(Date.now() / 1000, field.bytes(3, Buffer.from('brain.Event:2')));
  }

  /** `time` is in seconds since 1970. */
  add(phase: Phase, record: StepRecord, time: number): void {
    const values = scalarsOf(phase, record).map(([tag, value]) =>
      field.bytes(1, field.bytes(1, Buffer.from(tag)), field.float(2, value)),
    );
    this.event(time, field.integer(2, record.step), field.bytes(5, ...values));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private event(time: number, ...fields: Buffer[]): void {
    const event = Buffer.concat([field.double(1, time), ...fields]);
    const length = Buffer.alloc(8);
    length.writeBigUInt64LE(BigInt(event.length));
    writeAll(this.descriptor, Buffer.concat([withChecksum(length), withChecksum(event)]));
  }
}
