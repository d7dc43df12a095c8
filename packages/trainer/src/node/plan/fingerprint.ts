import { createHash } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';

const SAMPLES = 256;

/** Tells models apart by samples of their weight files, wherever they lie, without reading gigabytes. */
export function fingerprint(source: string): string {
  if (!existsSync(source)) return source;
  const hash = createHash('sha256');
  const files = readdirSync(source).filter((name) => /^(model|consolidated).*\.safetensors$/.test(name));
  for (const name of files.sort()) {
    const descriptor = openSync(join(source, name), 'r');
    const { size } = fstatSync(descriptor);
    const sample = new Uint8Array(1024);
    for (let i = 0; i < SAMPLES; i++) {
      readSync(descriptor, sample, 0, sample.length, Math.floor((i * size) / SAMPLES));
      hash.update(sample);
    }
    closeSync(descriptor);
  }
  return hash.digest('hex');
}
